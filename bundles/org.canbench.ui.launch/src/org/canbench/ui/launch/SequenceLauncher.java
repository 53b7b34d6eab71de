package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.report.Progress;
import org.canbench.runner.RunListener;
import org.canbench.runner.engine.Debugger;
import org.canbench.runner.plan.RunRequest;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.canbench.ui.launch.debug.SequenceTarget;
import org.canbench.ui.trace.LiveTrace;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.Status;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.model.ILaunchConfigurationDelegate;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PlatformUI;

/** Starts the run that a launch configuration describes. */
public final class SequenceLauncher implements ILaunchConfigurationDelegate {
  /** Two runs would share the views, and perhaps the devices. */
  private static final Semaphore TURN = new Semaphore(1);

  @Override
  public void launch(
      ILaunchConfiguration configuration, String mode, ILaunch launch, IProgressMonitor monitor)
      throws CoreException {
    start(launch, LaunchSettings.of(configuration), Optional.empty());
  }

  /** Not on the UI thread. Empty if the user has called the run off. */
  static Optional<RunProcess> start(ILaunch launch, LaunchSettings settings, Optional<UnitRun> unit)
      throws CoreException {
    String mode = launch.getLaunchMode();
    if (!Display.getDefault().syncCall(() -> PlatformUI.getWorkbench().saveAllEditors(false))) {
      throw new CoreException(Status.error("A file could not be saved, so nothing was run."));
    }

    RunBuses buses = new RunBuses(settings);
    RunRequest request = buses.request();
    Path folder = settings.outputFolder();
    awaitTurn();
    if (!Display.getDefault().syncCall(buses::isAgreed)) {
      TURN.release();
      DebugPlugin.getDefault().getLaunchManager().removeLaunch(launch);
      return Optional.empty();
    }
    RunProcess run = new RunProcess(launch, unit);
    run.ended().thenRun(TURN::release);
    ShutdownGuard.protect(run);
    run.ended().thenRun(() -> run.result().ifPresent(ended -> Shared.refresh(ended.folder())));
    Optional<Debugger> debugger =
        mode.equals(ILaunchManager.DEBUG_MODE)
            ? Optional.of(SequenceTarget.attach(launch, run, run.ended()))
            : Optional.empty();
    if (debugger.isPresent()) {
      run.ended().thenRun(() -> Shared.later(SequenceLauncher::putDebugViewsAway));
    }
    Progress progress = unit.map(UnitRun::progress).orElseGet(Progress::new);
    ResultsView.follow(new ResultsView.Run(launch.getLaunchConfiguration(), mode, progress, run));
    if (unit.isEmpty()) {
      Shared.later(() -> Navigation.show(ResultsView.ID));
    }
    run.start(
        buses,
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
                  if (unit.isPresent()) {
                    Interlock.engage(message);
                  } else {
                    Shared.later(
                        () -> MessageDialog.openError(null, "Safe state not confirmed", message));
                  }
                }
              }
            }),
        debugger);
    StopHandler.update();
    run.ended().thenRun(StopHandler::update);
    return Optional.of(run);
  }

  /** A run that is just ending gets a moment to do so. */
  private static void awaitTurn() throws CoreException {
    try {
      if (!TURN.tryAcquire(2, TimeUnit.SECONDS)) {
        throw new CoreException(
            Status.error("Another run is going on. Let it end, or terminate it (Ctrl+F2)."));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CoreException(Status.CANCEL_STATUS);
    }
  }

  /** They would stay empty, in front of the results. */
  private static void putDebugViewsAway() {
    IWorkbenchPage page = Navigation.page();
    Navigation.show(ResultsView.ID);
    if (!StopHandler.isAnyRunning()) {
      Stream.of(IDebugUIConstants.ID_VARIABLE_VIEW, IDebugUIConstants.ID_DEBUG_VIEW)
          .map(page::findViewReference)
          .filter(Objects::nonNull)
          .forEach(page::hideView);
    }
  }
}
