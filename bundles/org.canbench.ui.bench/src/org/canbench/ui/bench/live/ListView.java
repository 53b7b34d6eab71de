package org.canbench.ui.bench.live;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.installation.live.TextList;
import org.canbench.ui.RowTable;
import org.canbench.ui.Widgets;
import org.eclipse.jface.action.Action;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.actions.ActionFactory;
import org.eclipse.ui.part.ViewPart;

/**
 * What the views of the watch list and the transmit list share: a file, and a table of its lines.
 */
abstract class ListView<R> extends ViewPart {
  private static final int REFRESH_MILLIS = 200;

  RowTable<R> table;
  private Label advice;

  abstract KeptList kept();

  /** Adds the view's own buttons. */
  abstract void fill(Composite buttons);

  /** Makes the table. */
  abstract void createBody(Composite page);

  abstract TextList.Line lineOf(R row);

  /** Called five times a second. Returns the advice to show. */
  abstract String refresh();

  /** Before another list takes the place of this one. */
  abstract void stop();

  @Override
  public final void createPartControl(Composite parent) {
    Composite page = Widgets.area(parent, 1, 4);
    Composite buttons = Widgets.row(page);
    fill(buttons);
    Widgets.button(buttons, "Remove", this::remove);
    Widgets.label(buttons, "   List:");
    Widgets.button(buttons, "New", this::begin);
    Widgets.button(buttons, "Open…", this::askToOpen);
    Widgets.button(
        buttons,
        "Save As…",
        () ->
            NewFileDialog.ask(getSite().getShell(), "bench." + kept().extension())
                .ifPresent(kept()::saveAs));
    advice = Widgets.note(page);
    createBody(page);
    getViewSite()
        .getActionBars()
        .setGlobalActionHandler(
            ActionFactory.DELETE.getId(),
            new Action() {
              @Override
              public void run() {
                remove();
              }
            });
    Widgets.every(REFRESH_MILLIS, page, this::update);
  }

  final void update() {
    kept().refresh();
    String text = refresh();
    Widgets.say(advice, kept().problem().orElse(text));
    String title =
        getConfigurationElement().getAttribute("name")
            + kept().file().map(file -> ": " + file.getFileName()).orElse("");
    if (!getPartName().equals(title)) {
      setPartName(title);
    }
  }

  private void remove() {
    List<TextList.Line> lines = table.selected().stream().map(this::lineOf).toList();
    kept().change(list -> list.without(lines));
    update();
  }

  private boolean mayBeLeft() {
    return kept().file().isPresent()
        || kept().list().entries().isEmpty()
        || BusJob.confirm(
            "List", "The present list has not been saved under a name.", "Discard It");
  }

  private void begin() {
    if (mayBeLeft()) {
      stop();
      kept().clear();
      update();
    }
  }

  private void askToOpen() {
    FileDialog dialog = new FileDialog(getSite().getShell(), SWT.OPEN);
    dialog.setFilterExtensions(new String[] {"*." + kept().extension()});
    LiveBench.current()
        .flatMap(LiveBench::file)
        .ifPresent(bench -> dialog.setFilterPath(bench.getParent().toString()));
    Optional.ofNullable(dialog.open()).map(Path::of).ifPresent(this::open);
  }

  /** Nothing in the list starts. */
  public final void open(Path file) {
    if (!kept().file().equals(Optional.of(file)) && mayBeLeft()) {
      stop();
      kept().use(file);
      update();
    }
  }

  /** Asks for a connection if there is none. Its bench is only known then, so nothing starts. */
  static void ifConnected(Consumer<LiveBench> action) {
    LiveBench.current()
        .ifPresentOrElse(action, () -> ConnectDialog.ask(Optional.empty(), live -> {}));
  }

  @Override
  public final void setFocus() {
    table.control().setFocus();
  }

  @Override
  public final <T> T getAdapter(Class<T> type) {
    return type == NatTable.class ? type.cast(table.control()) : super.getAdapter(type);
  }
}
