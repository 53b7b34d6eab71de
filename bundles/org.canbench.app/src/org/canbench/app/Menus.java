package org.canbench.app;

import java.util.List;
import org.eclipse.jface.action.GroupMarker;
import org.eclipse.jface.action.IAction;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.action.Separator;
import org.eclipse.ui.IWorkbenchActionConstants;
import org.eclipse.ui.IWorkbenchWindow;
import org.eclipse.ui.actions.ActionFactory;
import org.eclipse.ui.actions.ContributionItemFactory;
import org.eclipse.ui.application.ActionBarAdvisor;
import org.eclipse.ui.application.IActionBarConfigurer;

/** The main menu. Other bundles add their commands to it in plugin.xml. */
final class Menus extends ActionBarAdvisor {
  private IWorkbenchWindow window;

  Menus(IActionBarConfigurer configurer) {
    super(configurer);
  }

  @Override
  protected void makeActions(IWorkbenchWindow target) {
    window = target;
  }

  @Override
  protected void fillMenuBar(IMenuManager bar) {
    MenuManager file =
        menu(
            "&File",
            "file",
            List.of(
                List.of(
                    ActionFactory.CLOSE,
                    ActionFactory.CLOSE_ALL,
                    ActionFactory.SAVE,
                    ActionFactory.SAVE_AS,
                    ActionFactory.SAVE_ALL),
                List.of(ActionFactory.QUIT)));
    // "Other…" in the New menu needs this action to be registered.
    register(ActionFactory.NEW.create(window));
    MenuManager wizards = new MenuManager("&New");
    wizards.add(ContributionItemFactory.NEW_WIZARD_SHORTLIST.create(window));
    file.insert(0, wizards);
    bar.add(file);
    MenuManager edit =
        menu(
            "&Edit",
            "edit",
            List.of(
                List.of(ActionFactory.UNDO, ActionFactory.REDO),
                List.of(
                    ActionFactory.CUT,
                    ActionFactory.COPY,
                    ActionFactory.PASTE,
                    ActionFactory.DELETE,
                    ActionFactory.SELECT_ALL),
                List.of(ActionFactory.FIND)));
    // Text editors refuse to open without these two places for their own items.
    edit.add(new GroupMarker(IWorkbenchActionConstants.FIND_EXT));
    edit.add(new Separator(IWorkbenchActionConstants.MB_ADDITIONS));
    bar.add(edit);
    bar.add(menu("&Bus", "org.canbench.bus", List.of()));
    bar.add(menu("&Run", "org.canbench.run", List.of()));
    MenuManager views = new MenuManager("Show &View");
    views.add(ContributionItemFactory.VIEWS_SHORTLIST.create(window));
    MenuManager windows =
        menu(
            "&Window",
            "org.canbench.window",
            List.of(List.of(ActionFactory.RESET_PERSPECTIVE, ActionFactory.PREFERENCES)));
    windows.insert(0, views);
    bar.add(windows);
    bar.add(menu("&Help", "help", List.of(List.of(ActionFactory.ABOUT))));
  }

  private MenuManager menu(String label, String id, List<List<ActionFactory>> groups) {
    MenuManager menu = new MenuManager(label, id);
    menu.add(new GroupMarker("start"));
    for (List<ActionFactory> group : groups) {
      menu.add(new Separator());
      for (ActionFactory factory : group) {
        IAction action = factory.create(window);
        register(action);
        menu.add(action);
      }
    }
    return menu;
  }
}
