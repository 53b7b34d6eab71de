package org.canbench.app;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.canbench.installation.ClassArchives;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.canbench.ui.trace.TraceDescriber;
import org.eclipse.core.resources.IContainer;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IAdaptable;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.application.ActionBarAdvisor;
import org.eclipse.ui.application.IActionBarConfigurer;
import org.eclipse.ui.application.IWorkbenchConfigurer;
import org.eclipse.ui.application.IWorkbenchWindowConfigurer;
import org.eclipse.ui.application.WorkbenchAdvisor;
import org.eclipse.ui.application.WorkbenchWindowAdvisor;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.part.ISetSelectionTarget;

/** What happens as the workbench opens and closes. */
final class Advisor extends WorkbenchAdvisor {
  private final Optional<Path> toOpen;

  Advisor(Optional<Path> toOpen) {
    this.toOpen = toOpen;
  }

  @Override
  public void initialize(IWorkbenchConfigurer configurer) {
    configurer.setSaveAndRestore(true);
    IDE.registerAdapters();
    IdeImages.declare(configurer);
  }

  @Override
  public String getInitialWindowPerspectiveId() {
    return Perspective.ID;
  }

  @Override
  public IAdaptable getDefaultPageInput() {
    return ResourcesPlugin.getWorkspace().getRoot();
  }

  @Override
  public WorkbenchWindowAdvisor createWorkbenchWindowAdvisor(IWorkbenchWindowConfigurer window) {
    return new WorkbenchWindowAdvisor(window) {
      @Override
      public void preWindowOpen() {
        Rectangle screen = Display.getCurrent().getPrimaryMonitor().getClientArea();
        window.setInitialSize(
            new Point(Math.min(1500, screen.width), Math.min(950, screen.height)));
        window.setTitle("Canbench");
        window.setShowProgressIndicator(true);
      }

      @Override
      public void postWindowOpen() {
        window.getWindow().getPartService().addPartListener(new PartWatcher(window));
      }

      @Override
      public ActionBarAdvisor createActionBarAdvisor(IActionBarConfigurer bars) {
        return new Menus(bars);
      }
    };
  }

  /** The platform can miss its own wake-up call here, and then sleeps for seconds. */
  @Override
  public boolean openWindows() {
    Display display = Display.getCurrent();
    Runnable alarm =
        new Runnable() {
          @Override
          public void run() {
            display.timerExec(10, this);
          }
        };
    alarm.run();
    try {
      return super.openWindows();
    } finally {
      display.timerExec(-1, alarm);
    }
  }

  @Override
  public void postStartup() {
    IWorkbenchPage page = PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
    // Ours replaces the first; the others are the IDE's.
    page.hideActionSet("org.eclipse.ui.actionSet.openFiles");
    page.hideActionSet("org.eclipse.ui.actionSet.keyBindings");
    page.hideActionSet(IDebugUIConstants.DEBUG_ACTION_SET);
    page.hideActionSet("org.eclipse.ui.edit.text.actionSet.convertLineDelimitersTo");
    new Preloader().schedule(2000);
    try {
      TraceDescriber.addPluginExtensions();
      Optional<IResource> shown = Projects.installExamples();
      if (toOpen.isPresent()) {
        shown = Optional.of(Navigation.link(toOpen.get()));
      }
      if (shown.isPresent()) {
        show(page, shown.get(), toOpen.isPresent());
      }
      if (toOpen.isEmpty() && (shown.isPresent() || page.getEditorReferences().length == 0)) {
        Welcome.open(page);
      }
    } catch (CoreException e) {
      Shared.logError("Cannot prepare the workspace", e);
      MessageDialog.openError(null, "Canbench", "Cannot prepare the workspace: " + e.getMessage());
    }
  }

  private static void show(IWorkbenchPage page, IResource resource, boolean open)
      throws CoreException {
    IResource shown =
        resource instanceof IContainer folder
            ? Arrays.stream(folder.members())
                .filter(member -> "seq".equals(member.getFileExtension()))
                .findFirst()
                .orElse(folder)
            : resource;
    if (page.findView(IPageLayout.ID_PROJECT_EXPLORER) instanceof ISetSelectionTarget explorer) {
      explorer.selectReveal(new StructuredSelection(shown));
    }
    if (open && shown instanceof IFile file) {
      IDE.openEditor(page, file);
    }
  }

  @Override
  public void postShutdown() {
    ClassArchives.ofInstallation().ifPresent(ClassArchives::prepareRuntime);
    try {
      ResourcesPlugin.getWorkspace().save(true, null);
    } catch (CoreException e) {
      Shared.logError("Cannot save the workspace", e);
    }
  }
}
