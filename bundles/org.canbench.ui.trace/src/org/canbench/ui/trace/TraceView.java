package org.canbench.ui.trace;

import java.time.Duration;
import org.canbench.ui.Tables;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StackLayout;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.part.ViewPart;

/** The frames of the newest run or connection. */
public final class TraceView extends ViewPart {
  public static final String ID = "org.canbench.ui.trace.view";

  private static final int LOOK_MILLIS = 100;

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
    awaitTrace();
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

  private void awaitTrace() {
    if (advice.isDisposed()) {
      return;
    }
    if (LiveTrace.get().content().condition().isEmpty()) {
      advice.getDisplay().timerExec(LOOK_MILLIS, this::awaitTrace);
    } else {
      pane();
    }
  }

  /** Selects the last frame up to that time of the run. */
  public void goTo(Duration time) {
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
