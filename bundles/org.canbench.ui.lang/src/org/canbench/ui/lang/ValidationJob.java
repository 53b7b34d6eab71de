package org.canbench.ui.lang;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.canbench.ui.Shared;
import org.eclipse.core.filebuffers.FileBuffers;
import org.eclipse.core.filebuffers.LocationKind;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResourceChangeEvent;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchListener;
import org.eclipse.ui.PlatformUI;

/** Validates files in the background: those being edited, and those seen before after any save. */
final class ValidationJob extends Job {
  private static final long PAUSE_MILLIS = 200;
  private static final long SHUTDOWN_MILLIS = 5000;
  private static final ValidationJob INSTANCE = new ValidationJob();

  private final Set<IFile> known = ConcurrentHashMap.newKeySet();
  private final Set<IFile> waiting = ConcurrentHashMap.newKeySet();

  private ValidationJob() {
    super("Checking files");
    setSystem(true);
    ResourcesPlugin.getWorkspace()
        .addResourceChangeListener(
            event -> {
              if (changesSource(event.getDelta())) {
                known.forEach(ValidationJob::request);
              }
            },
            IResourceChangeEvent.POST_CHANGE);
    // A check that outlasts the workbench would find its classes and the workspace gone.
    PlatformUI.getWorkbench()
        .addWorkbenchListener(
            new IWorkbenchListener() {
              @Override
              public boolean preShutdown(IWorkbench workbench, boolean forced) {
                return true;
              }

              @Override
              public void postShutdown(IWorkbench workbench) {
                cancel();
                try {
                  join(SHUTDOWN_MILLIS, null);
                } catch (InterruptedException e) {
                  Thread.currentThread().interrupt();
                }
              }
            });
  }

  static void request(IFile file) {
    INSTANCE.known.add(file);
    INSTANCE.waiting.add(file);
    INSTANCE.schedule(PAUSE_MILLIS);
  }

  /** Any of them may import this one. */
  static void requestWithOtherOpenFiles(IFile file) {
    request(file);
    INSTANCE.known.stream()
        .filter(
            other ->
                FileBuffers.getTextFileBufferManager()
                        .getTextFileBuffer(other.getFullPath(), LocationKind.IFILE)
                    != null)
        .forEach(ValidationJob::request);
  }

  private static boolean changesSource(IResourceDelta delta) {
    if (delta.getResource() instanceof IFile) {
      return delta.getKind() != IResourceDelta.CHANGED
          || (delta.getFlags() & IResourceDelta.CONTENT) != 0;
    }
    return Arrays.stream(delta.getAffectedChildren()).anyMatch(ValidationJob::changesSource);
  }

  @Override
  protected IStatus run(IProgressMonitor monitor) {
    for (IFile file : List.copyOf(waiting)) {
      waiting.remove(file);
      if (!PlatformUI.isWorkbenchRunning()
          || PlatformUI.getWorkbench().isClosing()
          || !file.exists()
          || file.getLocation() == null) {
        known.remove(file);
        continue;
      }
      try {
        ProblemMarkers.update(file);
      } catch (CoreException e) {
        if (file.exists()) {
          Shared.logError("Cannot mark the problems of " + file.getName(), e);
        }
      }
    }
    return Status.OK_STATUS;
  }
}
