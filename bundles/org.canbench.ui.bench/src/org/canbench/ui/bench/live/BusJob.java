package org.canbench.ui.bench.live;

import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.PlatformUI;

/** Work on the buses, in a job that shows progress and can be cancelled. */
final class BusJob {
  private BusJob() {}

  /** {@code then} runs on the UI thread. A failure is shown in a dialog. */
  static <T> void start(String title, LiveBench live, Master.Work<T> work, Consumer<T> then) {
    Job job =
        Job.create(
            title,
            monitor -> {
              monitor.beginTask(title, IProgressMonitor.UNKNOWN);
              try {
                T result = live.perform(monitor, work);
                Shared.later(() -> then.accept(result));
              } catch (CommissioningException e) {
                if (!monitor.isCanceled() && LiveBench.current().equals(Optional.of(live))) {
                  complain(title, e.getMessage());
                }
              }
            });
    job.setUser(true);
    job.schedule();
  }

  static void complain(String title, String message) {
    Shared.later(
        () ->
            MessageDialog.openError(
                shell(), title, sentence(message.replaceFirst("^error: ", "")).replace("&", "&&")));
  }

  /** A message that begins with a name keeps its spelling. */
  static String sentence(String message) {
    return message.matches("(?s)(the|no|a|more|several|another) .*")
        ? Character.toUpperCase(message.charAt(0)) + message.substring(1)
        : message;
  }

  static Shell shell() {
    return PlatformUI.getWorkbench().getModalDialogShellProvider().getShell();
  }
}
