package org.canbench.ui;

import java.util.AbstractList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.data.IDataProvider;
import org.eclipse.nebula.widgets.nattable.data.ListDataProvider;
import org.eclipse.nebula.widgets.nattable.layer.DataLayer;
import org.eclipse.nebula.widgets.nattable.selection.RowSelectionModel;
import org.eclipse.nebula.widgets.nattable.selection.SelectionLayer;
import org.eclipse.nebula.widgets.nattable.selection.event.ISelectionEvent;
import org.eclipse.nebula.widgets.nattable.ui.matcher.KeyEventMatcher;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;

/** A read-only NatTable of records, in which whole rows are selected. */
public final class RowTable<T> {
  private static final String MARKED = "marked";

  /** A column's heading, its width in characters, and its text. */
  public record Column<T>(String title, int characters, Function<T, String> text) {}

  private final NatTable table;
  private final DataLayer body;
  private final SelectionLayer selection;
  private final List<Column<T>> columns;
  private List<T> rows = List.of();

  /** How many characters the columns that fit their texts have been given. */
  private int[] fitted = new int[0];

  /** Rows that are {@code marked} stand out in colour. */
  public RowTable(Composite parent, List<Column<T>> columns, Predicate<T> marked) {
    this.columns = columns;
    body =
        new DataLayer(
            new IDataProvider() {
              @Override
              public String getDataValue(int column, int row) {
                return row < rows.size() ? columns.get(column).text().apply(rows.get(row)) : "";
              }

              @Override
              public void setDataValue(int column, int row, Object value) {
                throw new UnsupportedOperationException("the table is read-only");
              }

              @Override
              public int getColumnCount() {
                return columns.size();
              }

              @Override
              public int getRowCount() {
                return rows.size();
              }
            });
    body.setConfigLabelAccumulator(
        (labels, column, row) -> {
          if (row < rows.size() && marked.test(rows.get(row))) {
            labels.addLabel(MARKED);
          }
        });
    selection = new SelectionLayer(body);
    selection.setSelectionModel(
        new RowSelectionModel<>(
            selection,
            new ListDataProvider<>(
                new AbstractList<Integer>() {
                  @Override
                  public Integer get(int index) {
                    return index;
                  }

                  @Override
                  public int size() {
                    return rows.size();
                  }
                },
                null),
            (Integer row) -> row));
    table =
        Tables.create(
            parent,
            body,
            selection,
            columns.stream()
                .map(column -> new Tables.Column(column.title(), column.characters()))
                .toList());
    Tables.finish(table);
    Tables.tint(table, MARKED, 0xFF8000);
    GridDataFactory.fillDefaults().grab(true, true).hint(200, 80).applyTo(table);
  }

  /** The last column takes the width that the others leave. */
  public void stretchLastColumn() {
    body.setColumnPercentageSizing(body.getColumnCount() - 1, true);
  }

  /** Each column but the last begins narrow, and grows with its texts up to its stated width. */
  public void fitColumns() {
    fitted = new int[columns.size() - 1];
    widenColumns();
  }

  private void widenColumns() {
    for (int i = 0; i < fitted.length; i++) {
      Column<T> column = columns.get(i);
      int longest =
          rows.stream()
              .map(column.text())
              .mapToInt(String::length)
              .reduce(column.title().length(), Math::max);
      int wanted = Math.min(column.characters(), longest + 1);
      if (wanted > fitted[i]) {
        fitted[i] = wanted;
        body.setColumnWidthByPosition(i, Tables.widthOf(wanted, Tables.metricsOf(table)));
      }
    }
  }

  public NatTable control() {
    return table;
  }

  public List<T> rows() {
    return rows;
  }

  /** The selected positions stay as long as the number of rows does. */
  public void show(List<T> now) {
    boolean sameCount = now.size() == rows.size();
    if (!sameCount) {
      selection.clear();
    }
    rows = List.copyOf(now);
    widenColumns();
    if (sameCount) {
      table.redraw();
    } else {
      table.refresh();
    }
  }

  public List<T> selected() {
    return IntStream.range(0, rows.size())
        .filter(selection::isRowPositionSelected)
        .mapToObj(rows::get)
        .toList();
  }

  public void select(T row) {
    if (rows.contains(row)) {
      selection.selectRow(0, rows.indexOf(row), false, false);
    }
  }

  public void onSelection(Runnable listener) {
    selection.addLayerListener(
        event -> {
          if (event instanceof ISelectionEvent) {
            listener.run();
          }
        });
  }

  /** A double click, or Enter. */
  public void onOpen(Consumer<T> listener) {
    table.addListener(
        SWT.MouseDoubleClick,
        event -> {
          if (table.getRowPositionByY(event.y) > 0) {
            selected().stream().findFirst().ifPresent(listener);
          }
        });
    table
        .getUiBindingRegistry()
        .registerFirstKeyBinding(
            new KeyEventMatcher(SWT.NONE, SWT.CR),
            (source, event) -> selected().stream().findFirst().ifPresent(listener));
  }
}
