package org.canbench.ui.launch;

import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.live.SignalHook;
import org.eclipse.swt.custom.BusyIndicator;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchListener;
import org.eclipse.ui.PlatformUI;

/**
 * Holds back the end of the workbench, or of the process, until a run has made its devices safe.
 */
final class ShutdownGuard implements IWorkbenchListener {
  private final RunProcess run;

  private ShutdownGuard(RunProcess run) {
    this.run = run;
  }

  static void protect(RunProcess run) {
    ShutdownGuard guard = new ShutdownGuard(run);
    SignalHook onSignal =
        SignalHook.add(
            () -> {
              run.terminate();
              run.ended().join();
            });

    PlatformUI.getWorkbench().addWorkbenchListener(guard);

    run.ended()
        .thenRunAsync(
            () -> {
              PlatformUI.getWorkbench().removeWorkbenchListener(guard);
              onSignal.remove();
            });
  }

  @Override
  public boolean preShutdown(IWorkbench workbench, boolean forced) {
    run.terminate();
    BusyIndicator.showWhile(run.ended());
    // The window stays, so that the user sees which device may still be live.
    return forced || run.ended().join() != ExitStatus.DEVICE_ERROR;
  }

  @Override
  public void postShutdown(IWorkbench workbench) {
    // The run has ended by now.
  }
}
