package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.ui.Widgets;
import org.canbench.ui.launch.EarlierRuns.Entry;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IMenuListener;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.action.Separator;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.DirectoryDialog;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Menu;
import org.eclipse.swt.widgets.ToolItem;
import org.eclipse.ui.IViewSite;

/** The menus that choose the run which the Results view shows, and one to compare it with. */
final class RunChooser {
  /**
   * With no folder to show, the newest run shows; with none to compare, it stands alone.
   *
   * @param opened the folders that the user has added to the menus
   */
  record Choice(Optional<Path> shown, Optional<Path> compared, List<Path> opened) {}

  private final IViewSite site;
  private Choice choice = new Choice(Optional.empty(), Optional.empty(), List.of());
  private List<Entry> entries = List.of();

  RunChooser(IViewSite site) {
    this.site = site;
    addMenu("Runs", menu -> fill(menu, "Newest Run", choice.shown, this::show));
    addMenu("Compare", menu -> fill(menu, "No Comparison", choice.compared, this::compare));
  }

  Choice choice() {
    return choice;
  }

  void offer(List<Entry> now) {
    entries = now;
  }

  void show(Optional<Path> folder) {
    choice = new Choice(folder, choice.compared, openedWith(folder));
  }

  private void compare(Optional<Path> folder) {
    choice = new Choice(choice.shown, folder, openedWith(folder));
  }

  private List<Path> openedWith(Optional<Path> folder) {
    return Stream.concat(
            folder
                .filter(path -> entries.stream().noneMatch(entry -> entry.folder().equals(path)))
                .stream(),
            choice.opened.stream())
        .toList();
  }

  /** In the tool bar, where it takes no room from the plot. */
  private void addMenu(String title, IMenuListener filling) {
    MenuManager manager = new MenuManager();
    manager.setRemoveAllWhenShown(true);
    manager.addMenuListener(filling);
    site.getActionBars()
        .getToolBarManager()
        .add(
            new Action(title + " ▾") {
              @Override
              public void runWithEvent(Event event) {
                ToolItem item = (ToolItem) event.widget;
                Rectangle place = item.getBounds();
                Menu menu = manager.createContextMenu(item.getParent());
                item.getParent().setMenu(menu);
                menu.setLocation(item.getParent().toDisplay(place.x, place.y + place.height));
                menu.setVisible(true);
              }
            });
  }

  private void fill(
      IMenuManager menu, String none, Optional<Path> chosen, Consumer<Optional<Path>> choose) {
    menu.add(Widgets.tick(none, chosen.isEmpty(), () -> choose.accept(Optional.empty())));
    menu.add(
        Widgets.action(
            "Result Folder…",
            () -> {
              DirectoryDialog dialog = new DirectoryDialog(site.getShell());
              dialog.setText("Open a Result Folder");
              Optional.ofNullable(dialog.open())
                  .ifPresent(folder -> choose.accept(Optional.of(Path.of(folder))));
            }));
    menu.add(new Separator());
    for (Entry entry : entries) {
      Optional<Path> folder = Optional.of(entry.folder());
      menu.add(Widgets.tick(entry.label(), chosen.equals(folder), () -> choose.accept(folder)));
    }
  }
}
