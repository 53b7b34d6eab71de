package org.canbench.ui.bench.live;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.FoundNode;
import org.canbench.commissioning.NodeScan;
import org.canbench.device.Bus;
import org.canbench.ui.Navigation;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.PlatformUI;

/** The commands of the Bus menu. Those that need a connection ask for one first. */
public final class BusHandler extends AbstractHandler {
  @Override
  public Void execute(ExecutionEvent event) {
    switch (event.getCommand().getId().replace("org.canbench.ui.bench.", "")) {
      case "connect" -> ConnectDialog.ask(Optional.empty(), live -> {});
      case "disconnect" -> disconnect();
      case "reconnect" ->
          LiveBench.current()
              .ifPresentOrElse(
                  BusJob::reconnect, () -> ConnectDialog.ask(Optional.empty(), live -> {}));
      case "stopAll" -> StopAll.press();
      case "watches" -> show(WatchView.ID);
      case "transmit" -> show(TransmitView.ID);
      case "drivePanel" -> show(DriveView.ID);
      case "scan" -> whenConnected(BusHandler::scan);
      case "lss" -> whenConnected(LssWizard::open);
      default -> whenConnected(PlanDialog::plan);
    }
    return null;
  }

  private static void disconnect() {
    if (LiveBench.current().isPresent() && CloseGuard.allows("Disconnect", "Disconnect")) {
      Job.create("Disconnecting", (ICoreRunnable) monitor -> LiveBench.disconnect()).schedule();
    }
  }

  /** The work reads the saved files, so unsaved ones come first. */
  public static void whenConnected(Consumer<LiveBench> action) {
    if (PlatformUI.getWorkbench().saveAllEditors(false)) {
      LiveBench.current()
          .ifPresentOrElse(action, () -> ConnectDialog.ask(Optional.empty(), action));
    }
  }

  /** Plans and applies this bench, whichever is connected now. */
  public static void apply(Path bench) {
    if (PlatformUI.getWorkbench().saveAllEditors(false)) {
      LiveBench.current()
          .filter(live -> live.file().equals(Optional.of(bench)))
          .ifPresentOrElse(
              PlanDialog::plan, () -> ConnectDialog.ask(Optional.of(bench), PlanDialog::plan));
    }
  }

  static void scan(LiveBench live) {
    BusJob.start(
        "Scan",
        live,
        () -> {
          live.reload();
          Catalog catalog = live.catalog();
          int count = 0;
          String silence = "The bench has no bus for CANopen nodes, and so none for a scan";
          for (Bus bus : live.canopenBuses()) {
            List<FoundNode> nodes = NodeScan.of(live.master(bus), catalog);
            live.state.scanned(bus, nodes);
            count += nodes.size();
            silence = NodeScan.explainSilence(live.master(bus)) + ": Bus > Assign Node IDs";
          }
          return count == 0 ? Optional.of(silence) : Optional.<String>empty();
        },
        silence -> {
          show(NetworkView.ID);
          silence.ifPresent(
              text -> MessageDialog.openInformation(BusJob.shell(), "Scan", text + "."));
        });
  }

  static Optional<IViewPart> show(String view) {
    Optional<IViewPart> shown = Navigation.show(view);
    shown.ifPresent(Navigation.page()::activate);
    return shown;
  }
}
