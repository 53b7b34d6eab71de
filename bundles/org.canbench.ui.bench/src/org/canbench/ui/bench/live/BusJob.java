package org.canbench.ui.bench.live;

import java.util.function.Consumer;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.IDialogConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.PlatformUI;

/** Work on the buses, in a job that shows progress and can be cancelled. */
final class BusJob {
  private BusJob() {}

  @FunctionalInterface
  private interface Monitored<T> {
    T run(IProgressMonitor monitor) throws CommissioningException;
  }

  /** {@code then} runs on the UI thread. A failure is shown in a dialog. */
  static <T> void start(String title, LiveBench live, Master.Work<T> work, Consumer<T> then) {
    schedule(title, live, monitor -> live.perform(title, monitor, work), then);
  }

  /** The same for work that only reads, and so may go on beside a run. */
  static <T> void read(String title, LiveBench live, LiveBench.Reading<T> work, Consumer<T> then) {
    schedule(title, live, monitor -> live.read(title, monitor, work), then);
  }

  static void reconnect(LiveBench live) {
    schedule(
        "Reconnect",
        live,
        monitor -> {
          live.connection().reconnect();
          return live;
        },
        mended -> {});
  }

  private static <T> void schedule(
      String title, LiveBench live, Monitored<T> work, Consumer<T> then) {
    long stops = live.connection().stops();
    Job job =
        Job.create(
            title,
            (ICoreRunnable)
                monitor -> {
                  monitor.beginTask(title, IProgressMonitor.UNKNOWN);
                  try {
                    if (live.connection().stops() != stops) {
                      return;
                    }
                    T result = work.run(monitor);
                    Shared.later(() -> then.accept(result));
                  } catch (CommissioningException e) {
                    if (!monitor.isCanceled() && live.connection().stops() == stops) {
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

  /** A question whose default answer is Cancel. */
  static boolean confirm(String title, String message, String verb) {
    return ask(title, message, 1, verb, IDialogConstants.CANCEL_LABEL);
  }

  /** Returns whether the first button was pressed. */
  static boolean ask(String title, String message, int defaultButton, String... buttons) {
    return new MessageDialog(
                shell(),
                title,
                null,
                message.replace("&", "&&"),
                MessageDialog.WARNING,
                defaultButton,
                buttons)
            .open()
        == 0;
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
