package org.canbench.ui.trace;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.canbench.ui.Tables;
import org.canbench.ui.Widgets;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IAction;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StackLayout;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.part.ViewPart;

/** The frames of the newest connection or of the newest run. */
public final class TraceView extends ViewPart {
  public static final String ID = "org.canbench.ui.trace.view";

  private static final int LOOK_MILLIS = 100;

  private final Map<LiveTrace.Source, Action> sources = new EnumMap<>(LiveTrace.Source.class);
  private Label advice;
  private TracePane pane;

  @Override
  public void createPartControl(Composite parent) {
    parent.setLayout(new StackLayout());
    advice = new Label(parent, SWT.WRAP | SWT.CENTER);
    advice.setText(
        "\n"
            + "No frames yet. Open a sequence and press Run (Ctrl+F11), or press Connect, to see"
            + " the bus here.");
    Tables.show(advice);
    addSource(LiveTrace.Source.CONNECTION, "Connection", "All frames since you connected");
    addSource(LiveTrace.Source.RUN, "Run", "The frames of the newest run");
    Widgets.every(LOOK_MILLIS, advice, this::follow);
  }

  private void addSource(LiveTrace.Source source, String title, String hint) {
    Action action =
        new Action(title, IAction.AS_RADIO_BUTTON) {
          @Override
          public void run() {
            if (isChecked()) {
              LiveTrace.get().show(source);
            }
          }
        };
    action.setId(source.name());
    action.setToolTipText(hint);
    sources.put(source, action);
    getViewSite().getActionBars().getToolBarManager().add(action);
  }

  /** Made on first use, so that the workbench starts sooner. */
  private TracePane pane() {
    if (pane == null) {
      pane = new TracePane(advice.getParent(), LiveTrace.get()::content, true);
      pane.contribute(getViewSite().getActionBars());
      Tables.show(pane.control);
    }
    return pane;
  }

  private void follow() {

    LiveTrace trace = LiveTrace.get();
    sources.forEach(
        (source, action) -> {
          action.setEnabled(trace.has(source));
          action.setChecked(trace.has(source) && trace.shown() == source);
        });
    if (trace.has(trace.shown())) {
      pane();
    }
  }

  /** Selects the last frame up to that time of the run. */
  public void goTo(Duration time) {
    LiveTrace.get().show(LiveTrace.Source.RUN);
    pane().goTo(Math.max(0, LiveTrace.get().content().store.positionAt(time.toNanos() + 1) - 1));
  }

  @Override
  public void setFocus() {
    (pane == null ? advice.getParent() : pane.table()).setFocus();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == NatTable.class ? type.cast(pane().table()) : super.getAdapter(type);
  }
}
