package org.canbench.ui.trace;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.SequenceText;
import org.canbench.trace.decode.Service;
import org.canbench.ui.Colours;
import org.canbench.ui.Tables;
import org.canbench.ui.Widgets;
import org.eclipse.jface.action.IMenuListener;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.data.IDataProvider;
import org.eclipse.nebula.widgets.nattable.layer.DataLayer;
import org.eclipse.nebula.widgets.nattable.layer.event.IStructuralChangeEvent;
import org.eclipse.nebula.widgets.nattable.selection.SelectionLayer;
import org.eclipse.nebula.widgets.nattable.selection.SelectionModel;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectRowsCommand;
import org.eclipse.nebula.widgets.nattable.selection.config.RowOnlySelectionBindings;
import org.eclipse.nebula.widgets.nattable.selection.config.RowOnlySelectionConfiguration;
import org.eclipse.nebula.widgets.nattable.selection.event.ISelectionEvent;
import org.eclipse.nebula.widgets.nattable.viewport.command.ShowRowInViewportCommand;
import org.eclipse.swt.SWT;
import org.eclipse.swt.dnd.Clipboard;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.dnd.Transfer;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Composite;

/** The NatTable of a trace. It asks only for the cells that it paints. */
final class TraceTable {
  private static final int MOST_COPIED = 100_000;
  private static final Map<Service, Integer> HUES =
      Map.ofEntries(
          Map.entry(Service.NMT, 0xA050E0),
          Map.entry(Service.EMCY, 0xFF3020),
          Map.entry(Service.ERROR, 0xFF0070),
          Map.entry(Service.SDO, 0x3080FF),
          Map.entry(Service.PDO, 0x30B040),
          Map.entry(Service.LSS, 0xFF9000),
          Map.entry(Service.HEARTBEAT, 0x909090),
          Map.entry(Service.DESCRIBED, 0x00B0B0),
          Map.entry(Service.J1939, 0xB07030),
          Map.entry(Service.SYNC, 0xD0C000),
          Map.entry(Service.TIME, 0xD0C000));

  final NatTable table;

  private final DataLayer body;
  private final SelectionLayer selection;
  private final MenuManager menu = new MenuManager();
  private TraceRows rows;
  private TimeMode times = TimeMode.RELATIVE;

  TraceTable(Composite parent, TraceRows first) {
    rows = first;
    body = new DataLayer(new Cells());
    body.setConfigLabelAccumulator(
        (labels, column, row) ->
            rows.frame(row).ifPresent(frame -> labels.addLabel(colouredAs(frame).name())));
    selection = new SelectionLayer(body);
    selection.setSelectionModel(
        new SelectionModel(selection) {
          @Override
          public void handleLayerEvent(IStructuralChangeEvent event) {
            // New rows at the end leave the selection as it is.
          }
        });
    selection.addConfiguration(new RowOnlySelectionConfiguration());
    table =
        Tables.create(
            parent,
            body,
            selection,
            Stream.of(TraceColumn.values()).map(TraceColumn::column).toList());
    table.addConfiguration(new RowOnlySelectionBindings());
    Tables.finish(table);
    HUES.forEach((service, hue) -> Tables.tint(table, service.name(), hue));
    table.addOverlayPainter((gc, layer) -> markChanges(gc));
    addMenu();
  }

  /** A right click outside the selection first selects its row. */
  private void addMenu() {
    menu.setRemoveAllWhenShown(true);
    extendMenu(items -> items.add(Widgets.action("Copy", this::copy)));
    extendMenu(items -> items.add(Widgets.action("Copy as Sequence", this::copyAsSequence)));
    table.setMenu(menu.createContextMenu(table));
    table.addListener(SWT.Dispose, event -> menu.dispose());
    table.addListener(
        SWT.MenuDetect,
        event -> {
          int position = table.getRowPositionByY(table.toControl(event.x, event.y).y);
          int row = position > 0 ? table.getRowIndexByPosition(position) : -1;
          if (event.detail == SWT.MENU_MOUSE && row >= 0 && !selection.isRowPositionSelected(row)) {
            select(row);
          }
          event.doit = selected().isPresent();
        });
  }

  /** The listener adds its items each time that the context menu opens. */
  void extendMenu(IMenuListener listener) {
    menu.addMenuListener(listener);
  }

  /** Some devices say "no error" by EMCY again and again, which is no reason for alarm. */
  private static Service colouredAs(DecodedFrame frame) {
    Service service = frame.meaning.service();
    return service == Service.EMCY && frame.dataLength() >= 3 && frame.at(1) == 0
        ? Service.HEARTBEAT
        : service;
  }

  /** NatTable counts the pixels of all rows in an int, and adds the window's height to them. */
  int mostRows() {
    return (Integer.MAX_VALUE - 100_000) / body.getRowHeightByPosition(0);
  }

  TraceRows rows() {
    return rows;
  }

  TimeMode times() {
    return times;
  }

  void show(TimeMode mode) {
    times = mode;
    table.redraw();
  }

  void show(TraceRows now) {
    boolean comparable =
        now.selection == rows.selection && now.isLatestOnly() == rows.isLatestOnly();
    boolean same = comparable && now.count() == rows.count();
    if (!comparable || now.count() < rows.count()) {
      selection.clear();
    }
    rows = now;
    if (same) {
      table.redraw();
    } else {
      table.refresh();
    }
  }

  void reveal(int row) {
    if (row >= 0 && row < rows.count()) {
      table.doCommand(new ShowRowInViewportCommand(row));
    }
  }

  void select(int row) {
    if (row < rows.count()) {
      selection.doCommand(new SelectRowsCommand(selection, 0, new int[] {row}, false, false, -1));
      reveal(Math.min(rows.count() - 1, row + 2));
      reveal(row);
    }
  }

  Optional<DecodedFrame> selected() {
    return rows.frame(selection.getSelectionAnchor().rowPosition);
  }

  void onSelection(Runnable listener) {
    selection.addLayerListener(
        event -> {
          if (event instanceof ISelectionEvent) {
            listener.run();
          }
        });
  }

  void selectAll() {
    selection.selectAll();
  }

  private IntStream selectedRows() {
    return selection.getSelectedRowPositions().stream()
        .sorted(Comparator.comparingInt(range -> range.start))
        .flatMapToInt(range -> IntStream.range(range.start, range.end))
        .limit(MOST_COPIED);
  }

  /** The selected rows, with tabs between their cells. */
  void copy() {
    toClipboard(
        selectedRows()
            .mapToObj(
                row ->
                    Stream.of(TraceColumn.values())
                        .map(column -> cell(column, row))
                        .collect(Collectors.joining("\t"))));
  }

  private void copyAsSequence() {
    Stream<DecodedFrame> frames =
        selectedRows()
            .boxed()
            .flatMap(row -> rows.frame(row).stream())
            .sorted(Comparator.comparingLong(frame -> frame.number));
    toClipboard(SequenceText.of(rows.content.decoder(), frames).stream());
  }

  private void toClipboard(Stream<String> lines) {
    String text = lines.map(line -> line + System.lineSeparator()).collect(Collectors.joining());
    if (!text.isEmpty()) {
      Clipboard clipboard = new Clipboard(table.getDisplay());
      clipboard.setContents(new String[] {text}, new Transfer[] {TextTransfer.getInstance()});
      clipboard.dispose();
    }
  }

  private String cell(TraceColumn column, int row) {
    return rows.frame(row)
        .map(
            frame ->
                column.textOf(
                    frame,
                    () ->
                        times.textOf(
                            frame.nanos, rows.frameBefore(row).orElse(frame).nanos, rows.content)))
        .orElse("");
  }

  private void markChanges(GC gc) {
    int column =
        IntStream.range(0, table.getColumnCount())
            .filter(
                position -> table.getColumnIndexByPosition(position) == TraceColumn.DATA.ordinal())
            .findFirst()
            .orElse(-1);
    if (!rows.isLatestOnly() || column < 0) {
      return;
    }
    gc.setFont(JFaceResources.getTextFont());
    gc.setBackground(Colours.of(0xFF9000));
    gc.setAlpha(100);
    double character = gc.textExtent("0".repeat(100)).x / 100.0;
    for (int position = 1; position < table.getRowCount(); position++) {
      Rectangle cell = table.getBoundsByPosition(column, position);
      changedBytes(table.getRowIndexByPosition(position))
          .filter(i -> (3 * i + 2) * character < cell.width)
          .forEach(
              i ->
                  gc.fillRectangle(
                      cell.x + Tables.PADDING + (int) (3 * i * character) - 1,
                      cell.y + 1,
                      (int) (2 * character) + 3,
                      cell.height - 2));
    }
    gc.setAlpha(255);
  }

  private IntStream changedBytes(int row) {
    return rows.frame(row)
        .flatMap(
            now ->
                rows.frameBefore(row)
                    .map(
                        before ->
                            IntStream.range(0, now.dataLength())
                                .filter(
                                    i ->
                                        i >= before.dataLength() || now.data[i] != before.data[i])))
        .orElseGet(IntStream::empty);
  }

  private final class Cells implements IDataProvider {
    @Override
    public String getDataValue(int column, int row) {
      return cell(TraceColumn.values()[column], row);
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
      return rows.count();
    }
  }
}
