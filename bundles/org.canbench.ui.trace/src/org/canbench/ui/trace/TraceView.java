package org.canbench.ui.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import org.canbench.ui.Tables;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.data.IDataProvider;
import org.eclipse.nebula.widgets.nattable.layer.DataLayer;
import org.eclipse.nebula.widgets.nattable.selection.SelectionLayer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StackLayout;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.part.ViewPart;

/** The frames of the newest run, each with its meaning. */
public final class TraceView extends ViewPart {
  public static final String ID = "org.canbench.ui.trace.view";

  private static final int REFRESH_MILLIS = 100;

  private final AtomicBoolean refreshPending = new AtomicBoolean();
  private final Runnable observer = this::requestRefresh;

  private List<LiveTrace.Row> rows = List.of();
  private Display display;
  private Label advice;
  private NatTable table;

  @Override
  public void createPartControl(Composite parent) {
    display = parent.getDisplay();
    parent.setLayout(new StackLayout());
    advice = new Label(parent, SWT.WRAP | SWT.CENTER);
    advice.setText(
        "\nNo frames yet. Open a sequence and press Run (Ctrl+F11) to see its bus traffic here.");
    DataLayer body = new DataLayer(new Cells());
    table =
        Tables.create(
            parent,
            body,
            new SelectionLayer(body),
            Arrays.stream(TraceColumn.values())
                .map(column -> new Tables.Column(column.title(), column.characters()))
                .toList());
    Tables.finish(table);
    LiveTrace.get().observe(observer);
    refresh();
  }

  /** However fast frames come, one refresh at most is waiting. */
  private void requestRefresh() {
    if (!refreshPending.getAndSet(true) && !display.isDisposed()) {
      display.asyncExec(() -> display.timerExec(REFRESH_MILLIS, this::refresh));
    }
  }

  private void refresh() {
    refreshPending.set(false);
    if (table.isDisposed()) {
      return;
    }
    rows = LiveTrace.get().rows();
    long total = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).number();
    setContentDescription(
        rows.isEmpty()
            ? ""
            : String.format(
                Locale.ROOT,
                "%,d frames, %s%s",
                total,
                LiveTrace.get().condition(),
                total > rows.size()
                    ? String.format(
                        Locale.ROOT, "; the first %,d are only in trace.log", total - rows.size())
                    : ""));
    Tables.show(rows.isEmpty() ? advice : table);
    table.refresh();
  }

  @Override
  public void setFocus() {
    table.getParent().setFocus();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == NatTable.class ? type.cast(table) : super.getAdapter(type);
  }

  @Override
  public void dispose() {
    LiveTrace.get().stopObserving(observer);
    super.dispose();
  }

  private final class Cells implements IDataProvider {
    @Override
    public String getDataValue(int column, int row) {
      return TraceColumn.values()[column].textOf(rows.get(row));
    }

    @Override
    public void setDataValue(int column, int row, Object value) {
      throw new UnsupportedOperationException("a trace is read-only");
    }

    @Override
    public int getColumnCount() {
      return TraceColumn.values().length;
    }

    @Override
    public int getRowCount() {
      return rows.size();
    }
  }
}
