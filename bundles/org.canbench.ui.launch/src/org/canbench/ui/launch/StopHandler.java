package org.canbench.ui.launch;

import java.util.stream.Stream;
import org.canbench.ui.Shared;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.contexts.IContextActivation;
import org.eclipse.ui.contexts.IContextService;

/** Terminates the run. Unlike the platform's command, it needs no selection in the Debug view. */
public final class StopHandler extends AbstractHandler {
  private static final String RUNNING = "org.canbench.ui.launch.running";

  private static IContextActivation running;

  /** Call when a run has begun or ended. */
  static void update() {
    Shared.later(
        () -> {
          IContextService contexts = PlatformUI.getWorkbench().getService(IContextService.class);
          if (isAnyRunning() && running == null) {
            running = contexts.activateContext(RUNNING);
          } else if (!isAnyRunning() && running != null) {
            contexts.deactivateContext(running);
            running = null;
          }
        });
  }

  static boolean isAnyRunning() {
    return runs().anyMatch(RunProcess::canTerminate);
  }

  private static Stream<RunProcess> runs() {
    return Stream.of(DebugPlugin.getDefault().getLaunchManager().getProcesses())
        .filter(RunProcess.class::isInstance)
        .map(RunProcess.class::cast);
  }

  @Override
  public Void execute(ExecutionEvent event) {
    runs().forEach(RunProcess::terminate);
    return null;
  }
}
