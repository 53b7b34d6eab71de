package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.canbench.runner.RunListener;
import org.canbench.runner.RunRequest;
import org.canbench.runner.SafeOutcome;
import org.canbench.runner.TestResult;
import org.canbench.ui.Shared;
import org.canbench.ui.trace.LiveTrace;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.model.ILaunchConfigurationDelegate;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.ui.PlatformUI;

/** Starts the run that a launch configuration describes. */
public final class SequenceLauncher implements ILaunchConfigurationDelegate {
  @Override
  public void launch(
      ILaunchConfiguration configuration, String mode, ILaunch launch, IProgressMonitor monitor)
      throws CoreException {
    LaunchSettings settings = LaunchSettings.of(configuration);
    RunRequest request = settings.request();
    Path folder = settings.outputFolder();
    RunProcess run = new RunProcess(launch);
    ShutdownGuard.protect(run);
    run.ended().thenRun(() -> Shared.refresh(folder));
    run.start(
        request,
        folder,
        List.of(
            LiveTrace.get().restart(request.buses().mode()),
            new RunListener() {
              @Override
              public void testFinished(TestResult result) {
                if (!result.unconfirmed().isEmpty()) {
                  String message =
                      result.unconfirmed().stream()
                          .map(SafeOutcome::toString)
                          .collect(Collectors.joining("\n\n"));
                  PlatformUI.getWorkbench()
                      .getDisplay()
                      .asyncExec(
                          () -> MessageDialog.openError(null, "Safe state not confirmed", message));
                }
              }
            }));
  }
}
