package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.report.Progress;
import org.canbench.runner.Debugger;
import org.canbench.runner.RunListener;
import org.canbench.runner.RunRequest;
import org.canbench.runner.SafeOutcome;
import org.canbench.runner.TestResult;
import org.canbench.ui.Shared;
import org.canbench.ui.launch.debug.SequenceTarget;
import org.canbench.ui.trace.LiveTrace;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.model.ILaunchConfigurationDelegate;
import org.eclipse.jface.dialogs.MessageDialog;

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
    Optional<Debugger> debugger =
        mode.equals(ILaunchManager.DEBUG_MODE)
            ? Optional.of(SequenceTarget.attach(launch, run, run.ended()))
            : Optional.empty();
    Progress progress = new Progress();
    ResultsView.follow(new ResultsView.Run(configuration, mode, folder, progress, run));
    run.start(
        request,
        folder,
        List.of(
            LiveTrace.get().restart(request.buses().mode()),
            progress,
            new RunListener() {
              @Override
              public void testFinished(TestResult result) {
                if (!result.unconfirmed().isEmpty()) {
                  String message =
                      result.unconfirmed().stream()
                          .map(SafeOutcome::toString)
                          .collect(Collectors.joining("\n\n"));
                  Shared.later(
                      () -> MessageDialog.openError(null, "Safe state not confirmed", message));
                }
              }
            }),
        debugger);
  }
}
