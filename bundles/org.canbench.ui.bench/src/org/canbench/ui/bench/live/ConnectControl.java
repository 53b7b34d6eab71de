package org.canbench.ui.bench.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.canbench.ui.Colours;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CLabel;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.menus.WorkbenchWindowControlContribution;

/** The labels in the tool bar that always say what is connected, and what is transmitting. */
public final class ConnectControl extends WorkbenchWindowControlContribution {
  private static final int LOOK_MILLIS = 100;
  private static final int WIDTH = 290;

  private final Map<CLabel, Badge> shown = new HashMap<>();

  @Override
  protected Control createControl(Composite parent) {
    Composite bar = Widgets.area(parent, 2, 0);
    List<CLabel> labels = List.of(new CLabel(bar, SWT.NONE), new CLabel(bar, SWT.NONE));
    for (CLabel label : labels) {
      GridDataFactory.swtDefaults().hint(WIDTH, SWT.DEFAULT).applyTo(label);
      // A theme must not paint over these colours.
      label.setData("org.eclipse.e4.ui.css.disabled", true);
      label.addListener(
          SWT.MouseEnter,
          event ->
              label.setToolTipText(
                  (label.getText() + "\n" + Badge.details().replace("&", "&&")).strip()));
    }
    Widgets.every(
        LOOK_MILLIS,
        bar,
        () -> {
          List<Badge> badges = Badge.now();
          IntStream.range(0, labels.size()).forEach(i -> show(labels.get(i), badges.get(i)));
        });
    CloseGuard.install();
    return bar;
  }

  private void show(CLabel label, Badge badge) {
    if (!badge.equals(shown.put(label, badge))) {
      boolean plain = badge.look() == Badge.Look.PLAIN;
      label.setText(badge.text().replace("&", "&&"));
      label.setBackground(plain ? null : Colours.of(badge.look().background));
      label.setForeground(plain ? Colours.ink() : Colours.of(badge.look().foreground));
    }
  }
}
