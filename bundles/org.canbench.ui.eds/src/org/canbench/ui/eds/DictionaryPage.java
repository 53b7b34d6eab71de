package org.canbench.ui.eds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.canbench.eds.check.Finding;
import org.canbench.eds.edit.Edits;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.SubObject;
import org.canbench.ui.Shared;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.window.Window;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.ui.matcher.KeyEventMatcher;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.ToolBar;
import org.eclipse.swt.widgets.ToolItem;

/** The dictionary with its filter, its buttons, and the fault of the selected row. */
final class DictionaryPage {
  private final EditingSession session;
  private final Composite page;
  private final Text filter;
  private final Map<ToolItem, Predicate<Optional<Entry>>> buttons = new LinkedHashMap<>();
  private final DictionaryTable table;
  private final Link status;

  DictionaryPage(Composite parent, EditingSession session) {
    this.session = session;
    page = new Composite(parent, SWT.NONE);
    GridLayoutFactory.fillDefaults().numColumns(3).margins(3, 3).spacing(6, 3).applyTo(page);
    filter = new Text(page, SWT.SEARCH | SWT.ICON_CANCEL);
    filter.setMessage("Filter by index or name");
    GridDataFactory.fillDefaults().grab(true, false).minSize(90, 0).applyTo(filter);
    Combo numbers = new Combo(page, SWT.READ_ONLY);
    numbers.setItems(
        Arrays.stream(NumberStyle.values()).map(NumberStyle::label).toArray(String[]::new));
    numbers.select(0);
    numbers.setToolTipText("How numbers are shown");
    ToolBar bar = new ToolBar(page, SWT.FLAT);
    button(bar, "Add…", "Add an object", entry -> true, this::addObject);
    button(
        bar,
        "Add Sub",
        "Add a sub-object to the array or record",
        entry -> entry.map(Entries::objectOf).filter(Edits::canAddSub).isPresent(),
        () -> create("Add Sub-Object", file -> Edits.addSub(Entries.objectOf(selected()))));
    button(
        bar,
        "Duplicate",
        "Copy the object or sub-object",
        entry ->
            entry
                .filter(
                    found ->
                        found instanceof DictionaryObject
                            || Edits.canAddSub(Entries.objectOf(found)))
                .isPresent(),
        this::duplicate);
    button(
        bar,
        "Delete",
        "Delete the object or sub-object",
        entry -> entry.filter(Edits::canDelete).isPresent(),
        this::delete);
    table = new DictionaryTable(page, session, this::refuse);
    GridDataFactory.fillDefaults().grab(true, true).span(3, 1).applyTo(table.control());
    status = new Link(page, SWT.NONE);
    GridDataFactory.fillDefaults().span(3, 1).hint(100, SWT.DEFAULT).applyTo(status);
    status.addListener(
        SWT.Selection,
        event ->
            selectedFinding()
                .flatMap(Finding::fix)
                .ifPresent(fix -> session.edit(fix.label(), fix.action())));
    filter.addModifyListener(
        event -> {
          table.setFilter(filter.getText());
          refresh();
        });
    numbers.addListener(
        SWT.Selection, event -> table.setStyle(NumberStyle.values()[numbers.getSelectionIndex()]));
    table()
        .getUiBindingRegistry()
        .registerFirstKeyBinding(
            new KeyEventMatcher(SWT.NONE, SWT.DEL), (source, key) -> pressDelete());
    table.onSelection(this::refresh);
    session.observe(this::refresh);
  }

  Control control() {
    return page;
  }

  NatTable table() {
    return table.control();
  }

  /** Takes what has been typed into an open cell editor. Returns false if that is refused. */
  boolean commit() {
    return table().commitAndCloseActiveCellEditor();
  }

  boolean isTyping() {
    return table().getActiveCellEditor() != null;
  }

  private void refuse(String objection) {
    status.setText("Not taken: " + plain(objection) + ". Correct it, or press Esc.");
    table()
        .getActiveCellEditor()
        .getEditorControl()
        .addDisposeListener(
            event ->
                Shared.later(
                    () -> {
                      if (!page.isDisposed()) {
                        refresh();
                      }
                    }));
  }

  void reveal(Entry entry, String key) {
    filter.setText("");
    table.reveal(entry, key);
  }

  private void button(
      ToolBar bar, String label, String tip, Predicate<Optional<Entry>> enabled, Runnable action) {
    new ToolItem(bar, SWT.SEPARATOR).setWidth(12);
    ToolItem item = new ToolItem(bar, SWT.PUSH);
    item.setText(label);
    item.setToolTipText(tip);
    item.addListener(
        SWT.Selection,
        event -> {
          if (commit()) {
            action.run();
          }
        });
    buttons.put(item, enabled);
  }

  private Entry selected() {
    return table.selected().orElseThrow();
  }

  private Optional<Finding> selectedFinding() {
    return table
        .selected()
        .filter(entry -> entry.eContainer() != null)
        .flatMap(entry -> table.findingsAt(entry).stream().findFirst());
  }

  private void refresh() {
    Optional<Entry> entry = table.selected().filter(found -> found.eContainer() != null);
    buttons.forEach(
        (item, enabled) -> item.setEnabled(session.obstacle().isEmpty() && enabled.test(entry)));
    String text =
        session
            .obstacle()
            .map(reason -> "Mend the text on the Source page: " + plain(reason))
            .or(
                () ->
                    selectedFinding()
                        .map(
                            finding ->
                                plain(finding.message())
                                    + finding
                                        .fix()
                                        .map(fix -> ". <a>" + plain(fix.label()) + "</a>")
                                        .orElse("")))
            .orElseGet(
                () ->
                    table.getRowCount() == 0 && !filter.getText().isBlank()
                        ? "No object matches the filter."
                        : "Objects: "
                            + session.file().getObjects().size()
                            + ". Problems: "
                            + session.findings().size()
                            + ". Double-click a cell to change it.");
    status.setText(text);
  }

  /** A file's text must not turn into a link or a mnemonic. */
  private static String plain(String text) {
    return text.replace("&", "&&").replace("<", "‹");
  }

  private void addObject() {
    ObjectDialog dialog =
        new ObjectDialog(
            page.getShell(),
            session.file(),
            table.selected().map(entry -> Entries.objectOf(entry).getIndex()).orElse(0x2000),
            true);
    if (dialog.open() == Window.OK) {
      create(
          "Add Object",
          file -> Edits.addObject(file, dialog.index(), dialog.objectType(), "New object"));
    }
  }

  private void duplicate() {
    if (selected() instanceof SubObject sub) {
      create("Duplicate", file -> Edits.duplicate(sub));
      return;
    }
    DictionaryObject object = Entries.objectOf(selected());
    ObjectDialog dialog =
        new ObjectDialog(page.getShell(), session.file(), object.getIndex(), false);
    if (dialog.open() == Window.OK) {
      create("Duplicate", file -> Edits.duplicate(object, dialog.index()));
    }
  }

  private void create(String label, Function<DeviceFile, Entry> creation) {
    List<Entry> created = new ArrayList<>();
    session.edit(label, file -> created.add(creation.apply(file)));
    created.stream()
        .filter(entry -> entry.eContainer() != null)
        .forEach(entry -> reveal(entry, Key.NAME.toString()));
  }

  private void pressDelete() {
    Optional<Entry> entry = table.selected().filter(found -> found.eContainer() != null);
    if (session.obstacle().isPresent() || entry.isEmpty()) {
      return;
    }
    if (Edits.canDelete(entry.get())) {
      delete();
    } else {
      status.setText("CompactPDO implies this object, so it cannot be deleted.");
    }
  }

  private void delete() {
    Entry entry = selected();
    session.edit("Delete " + Entries.labelOf(entry), file -> Edits.delete(entry));
  }
}
