package org.canbench.ui;

import java.nio.file.Path;
import org.canbench.installation.Installation;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.lang.ide.EditorServices;
import org.eclipse.core.resources.IContainer;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.ILog;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.ui.PlatformUI;
import org.osgi.framework.FrameworkUtil;

/** What all parts of the workbench use. */
public final class Shared {
  private static EditorServices services;

  private Shared() {}

  /** The first call takes most of a second, so make it off the UI thread. */
  public static synchronized EditorServices editorServices() {
    if (services == null) {
      services =
          new EditorServices(
              new Instruments(),
              Platform.getStateLocation(FrameworkUtil.getBundle(Shared.class))
                  .toPath()
                  .resolve("library"));
    }
    return services;
  }

  public static Language language() {
    return editorServices().language();
  }

  /** On the UI thread, unless the workbench is closing. */
  public static void later(Runnable action) {
    if (PlatformUI.isWorkbenchRunning() && !PlatformUI.getWorkbench().isClosing()) {
      PlatformUI.getWorkbench()
          .getDisplay()
          .asyncExec(
              () -> {
                if (!PlatformUI.getWorkbench().isClosing()) {
                  action.run();
                }
              });
    }
  }

  public static void logError(String message, Throwable cause) {
    ILog.of(Shared.class).error(message, cause);
  }

  /** Makes files that were written from outside show in the workspace. */
  public static void refresh(Path folder) {
    Job.createSystem(
            "Showing new files",
            (ICoreRunnable)
                monitor -> {
                  for (IContainer container :
                      ResourcesPlugin.getWorkspace()
                          .getRoot()
                          .findContainersForLocationURI(folder.toUri())) {
                    container.refreshLocal(IResource.DEPTH_INFINITE, monitor);
                  }
                })
        .schedule();
  }

  public static Installation installation() {
    return new Installation(Shared::language, Instruments.behaviours(), AdapterServices::all);
  }
}
