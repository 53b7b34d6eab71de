package org.canbench.ui.bench.live;

import java.util.ArrayList;
import java.util.List;
import org.canbench.device.Node;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchListener;
import org.eclipse.ui.PlatformUI;

/** Asks before work on real devices is ended by closing the workbench or the connection. */
final class CloseGuard implements IWorkbenchListener {
  private static final CloseGuard INSTANCE = new CloseGuard();

  private CloseGuard() {}

  /** It must come before the guard of any run, which ends that run. */
  static void install() {
    PlatformUI.getWorkbench().addWorkbenchListener(INSTANCE);
  }

  /** True at once if nothing is at stake. */
  static boolean allows(String title, String verb) {
    List<String> stakes = new ArrayList<>();
    ActiveRun.current()
        .filter(ActiveRun::isLive)
        .ifPresent(
            run ->
                stakes.add(
                    "The live run of "
                        + run.name()
                        + " is going on. If it is interrupted, its safe blocks run first."));
    for (LiveBench live :
        LiveBench.current().filter(open -> !open.isSimulated()).stream().toList()) {
      if (!live.framesUnderWay().isEmpty()) {
        stakes.add("These frames will stop: " + String.join(", ", live.framesUnderWay()) + ".");
      }
      List<Node> changed = StopAll.offered(live);
      if (!changed.isEmpty()) {
        stakes.add(
            "Changed by hand, and perhaps still on: "
                + StopAll.namesOf(changed)
                + ". Stop All offers the safe blocks.");
      }
    }
    return stakes.isEmpty() || BusJob.confirm(title, String.join("\n\n", stakes), verb);
  }

  @Override
  public boolean preShutdown(IWorkbench workbench, boolean forced) {
    return forced || allows("Close Canbench", "Stop and Close");
  }

  @Override
  public void postShutdown(IWorkbench workbench) {
    LiveBench.disconnect();
  }
}
