package org.canbench.ui;

import java.nio.file.Path;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.runner.Workshop;
import org.eclipse.core.resources.IContainer;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.ILog;
import org.eclipse.core.runtime.jobs.Job;

/** What all parts of the workbench use. */
public final class Shared {
  private static Language language;

  private Shared() {}

  /** The first call takes most of a second, so make it off the UI thread. */
  public static synchronized Language language() {
    if (language == null) {
      language = new Language(new Instruments());
    }
    return language;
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

  public static Workshop workshop() {
    return new Workshop(Shared::language, Instruments.behaviours(), AdapterServices::all);
  }
}
