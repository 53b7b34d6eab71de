package org.canbench.ui.bench.live;

import java.util.Optional;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CLabel;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.menus.WorkbenchWindowControlContribution;

/** The label in the tool bar that always says what the workbench is connected to. */
public final class ConnectControl extends WorkbenchWindowControlContribution {
  @Override
  protected Control createControl(Composite parent) {
    Composite bar = Widgets.area(parent, 1, 0);
    CLabel status = new CLabel(bar, SWT.NONE);
    GridDataFactory.swtDefaults().hint(300, SWT.DEFAULT).applyTo(status);
    LiveBench.observe(
        bar,
        () -> {
          Optional<LiveBench> live = LiveBench.current();
          Optional<String> fault = live.flatMap(LiveBench::fault);
          boolean real = live.filter(open -> !open.isSimulated()).isPresent();

          status.setText(
              live.map(open -> (fault.isPresent() ? "BROKEN. " : "") + open)
                  .orElse("Not connected")
                  .replace("&", "&&"));
          status.setToolTipText(fault.orElse(status.getText()));
          status.setBackground(
              live.isEmpty()
                  ? null
                  : real ? new Color(0xB0, 0x2A, 0x1E) : new Color(0x1F, 0x5F, 0xA8));
          status.setForeground(live.isEmpty() ? null : new Color(0xFF, 0xFF, 0xFF));
        });
    bar.addDisposeListener(
        event -> {
          if (PlatformUI.getWorkbench().isClosing()) {
            LiveBench.disconnect();
          }
        });
    return bar;
  }
}
