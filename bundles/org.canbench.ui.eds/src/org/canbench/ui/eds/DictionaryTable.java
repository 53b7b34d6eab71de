package org.canbench.ui.eds;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.eds.check.Checker;
import org.canbench.eds.check.Finding;
import org.canbench.model.Entries;
import org.canbench.model.Keys;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.ui.Tables;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.data.IDataProvider;
import org.eclipse.nebula.widgets.nattable.edit.config.DefaultEditConfiguration;
import org.eclipse.nebula.widgets.nattable.edit.editor.ICellEditor;
import org.eclipse.nebula.widgets.nattable.layer.CompositeLayer;
import org.eclipse.nebula.widgets.nattable.layer.DataLayer;
import org.eclipse.nebula.widgets.nattable.layer.LabelStack;
import org.eclipse.nebula.widgets.nattable.selection.SelectionLayer;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectCellCommand;
import org.eclipse.nebula.widgets.nattable.tree.TreeLayer;
import org.eclipse.swt.widgets.Composite;

/** The dictionary as an editable NatTable tree. */
final class DictionaryTable implements IDataProvider {
  private final EditingSession session;
  private final List<DictionaryColumn> columns;
  private final DictionaryRows rows = new DictionaryRows();
  private final SelectionLayer selection;
  private final NatTable table;
  private Map<String, List<Finding>> findings = Map.of();
  private NumberStyle style = NumberStyle.AS_WRITTEN;
  private String filter = "";

  DictionaryTable(Composite parent, EditingSession session, Consumer<String> onRefusal) {
    this.session = session;
    columns = DictionaryColumn.of(session.format(), session.file());
    DataLayer body = new DataLayer(this);
    body.setConfigLabelAccumulator(this::label);
    selection = new SelectionLayer(new TreeLayer(body, new DictionaryTree(rows, this::refresh)));
    table =
        Tables.create(
            parent, body, selection, columns.stream().map(DictionaryColumn::header).toList());
    ((CompositeLayer) table.getLayer()).addConfiguration(new DefaultEditConfiguration());
    table.addConfiguration(
        new DictionaryEditing(
            (column, row) ->
                typed -> objection(columns.get(column), rows.getDataAtIndex(row), typed),
            onRefusal));
    Tables.finish(table);
    session.observe(
        () -> {
          findings = session.findings().stream().collect(Collectors.groupingBy(Finding::heading));
          refresh();
        });
  }

  NatTable control() {
    return table;
  }

  void onSelection(Runnable observer) {
    selection.addLayerListener(event -> observer.run());
  }

  void setFilter(String text) {
    filter = text;
    refresh();
  }

  void setStyle(NumberStyle numbers) {
    style = numbers;
    refresh();
  }

  private void refresh() {
    if (table.isDisposed()) {
      return;
    }
    Optional<String> selected =
        selected().filter(entry -> entry.eContainer() != null).map(Keys::headingOf);
    int column = selection.getSelectionAnchor().columnPosition;
    if (rows.update(session.file(), filter)) {
      // A refused text that is still open would come to lie on another row.
      Optional.ofNullable(table.getActiveCellEditor()).ifPresent(ICellEditor::close);
      table.refresh();
      selection.clear();
      selected
          .flatMap(heading -> Keys.find(session.file(), heading))
          .ifPresent(entry -> select((Entry) entry, column, false));
    }
    table.redraw();
  }

  Optional<Entry> selected() {
    return Optional.ofNullable(rows.getDataAtIndex(selection.getSelectionAnchor().rowPosition));
  }

  /** The entry must pass the filter. */
  void reveal(Entry entry, String key) {
    rows.setExpanded(entry, true);
    refresh();
    select(entry, columnOf(key), true);
    table.setFocus();
  }

  private void select(Entry entry, int column, boolean scroll) {
    if (rows.indexOf(entry) >= 0) {
      SelectCellCommand command =
          new SelectCellCommand(selection, column, rows.indexOf(entry), false, false);
      command.setForcingEntireCellIntoViewport(scroll);
      selection.doCommand(command);
    }
  }

  /** A key that has no column is shown at the index. */
  private int columnOf(String key) {
    return IntStream.range(0, columns.size())
        .filter(i -> columns.get(i).keyName().equalsIgnoreCase(key))
        .findFirst()
        .orElse(0);
  }

  /** Those of the entry, and for a folded object also those of its sub-objects. */
  List<Finding> findingsAt(Entry entry) {
    Stream<Entry> entries =
        entry instanceof DictionaryObject object && !rows.isExpanded(rows.indexOf(entry))
            ? Entries.withSubs(object)
            : Stream.of(entry);
    return findings.isEmpty()
        ? List.of()
        : entries
            .flatMap(each -> findings.getOrDefault(Keys.headingOf(each), List.of()).stream())
            .toList();
  }

  private void label(LabelStack labels, int column, int row) {
    Entry entry = rows.getDataAtIndex(row);
    if (entry == null || entry.eContainer() == null || column < 0) {
      return;
    }
    findingsAt(entry).stream()
        .filter(
            finding ->
                column
                    == (finding.heading().equals(Keys.headingOf(entry))
                        ? columnOf(finding.key())
                        : 0))
        .map(Finding::severity)
        .min(Comparator.naturalOrder())
        .ifPresent(severity -> labels.addLabel(severity.name()));
    if (columns.get(column).appliesTo(entry)) {
      labels.addLabel(
          columns.get(column) == DictionaryColumn.MAPPABLE
              ? DictionaryEditing.FLAG
              : columns.get(column).name());
      labels.addLabel(DictionaryEditing.EDITABLE);
    }
  }

  /** A fault that the file already had may stay. */
  private Optional<String> objection(DictionaryColumn column, Entry entry, String typed) {
    return typed.equals(column.show(entry, style))
        ? Optional.empty()
        : Checker.objection(entry, column.keyName(), column.stored(typed));
  }

  @Override
  public Object getDataValue(int column, int row) {
    Entry entry = rows.getDataAtIndex(row);
    String text = entry == null ? "" : columns.get(column).show(entry, style);
    return columns.get(column) == DictionaryColumn.MAPPABLE && !text.isEmpty()
        ? Boolean.valueOf(text)
        : text;
  }

  @Override
  public void setDataValue(int column, int row, Object value) {
    DictionaryColumn edited = columns.get(column);
    Entry entry = rows.getDataAtIndex(row);
    String typed = Objects.toString(value, "");
    if (edited.appliesTo(entry) && !typed.equals(edited.show(entry, style))) {
      session.set(entry, edited.keyName(), edited.stored(typed));
    }
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public int getRowCount() {
    return rows.getElementCount();
  }
}
