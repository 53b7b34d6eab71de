package org.canbench.ui.launch;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.ConnectionSource;
import org.canbench.installation.Connector;
import org.canbench.installation.live.Reservation;
import org.canbench.runner.plan.RunRequest;
import org.canbench.transport.live.BusUri;
import org.canbench.ui.Shared;
import org.canbench.ui.bench.live.ActiveRun;
import org.canbench.ui.bench.live.LiveBench;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.Status;
import org.eclipse.jface.dialogs.IDialogConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.ui.PlatformUI;

/**
 * Where one run sends its frames: into a simulation, on the workbench's connection, or its own
 * adapters.
 */
final class RunBuses implements AutoCloseable {
  /** The buses on which the user has agreed to run, since the workbench was started. */
  private static final Set<Set<BusUri>> AGREED = ConcurrentHashMap.newKeySet();

  private final RunRequest request;
  private final boolean onConnection;
  private final Optional<LiveBench> live;
  private Optional<Reservation> reservation = Optional.empty();

  RunBuses(LaunchSettings settings) throws CoreException {
    onConnection = settings.onConnection();
    Optional<LiveBench> open = LiveBench.current();
    if (onConnection && open.isEmpty()) {
      throw new CoreException(
          Status.error(
              "This run uses the workbench's connection. Press Connect in the tool bar first."));
    }
    request =
        settings.request(open.map(known -> known.connection().choice()).orElse(BusChoice.NONE));
    live = open.filter(known -> onConnection || isLive() && !known.isSimulated());
  }

  RunRequest request() {
    return request;
  }

  private boolean isLive() {
    return request.buses().mode() != BusChoice.Mode.SIMULATED;
  }

  private String name() {
    return String.valueOf(request.paths().get(0).getFileName());
  }

  /** Asks before the first run on these adapters, and whenever cyclic frames have to stop. */
  boolean isAgreed() {
    Set<BusUri> uris = Set.copyOf(request.buses().uris().values());
    List<String> frames = live.map(LiveBench::framesUnderWay).orElse(List.of());
    if (frames.isEmpty() && (!isLive() || AGREED.contains(uris))) {
      return true;
    }
    String message =
        name()
            + (isLive()
                ? " will command real devices on " + request.buses() + "."
                : " will run on the connected simulation.")
            + (frames.isEmpty()
                ? ""
                : "\n\nThese frames stop first, and do not start again: "
                    + String.join(", ", frames)
                    + ".");
    boolean agreed =
        new MessageDialog(
                    PlatformUI.getWorkbench().getModalDialogShellProvider().getShell(),
                    isLive() ? "Live Run" : "Run",
                    null,
                    message.replace("&", "&&"),
                    MessageDialog.WARNING,
                    1,
                    "&Run",
                    IDialogConstants.CANCEL_LABEL)
                .open()
            == 0;
    if (agreed) {
      AGREED.add(uris);
    }
    return agreed;
  }

  /** Shows the run in the tool bar, and lets Stop All end it. */
  void announce(RunProcess run) {
    new ActiveRun(name(), request.buses(), onConnection, run::terminate, run.ended()).announce();
  }

  /** Called on the run's thread, once its sequences have passed their checks. */
  ConnectionSource find(Collection<Bench> benches, Runnable interrupt) throws BadInputException {
    // A run with its own adapters must also heed a connection that was opened a moment ago.
    reservation =
        (onConnection ? live : LiveBench.current().filter(open -> isLive() && !open.isSimulated()))
            .map(open -> new Reservation(open.connection(), "the run of " + name(), interrupt));
    if (onConnection) {
      return reservation.orElseThrow().takeFor(benches);
    }
    Connector own = ChosenBuses.forRun(request.buses(), benches, Shared.installation());
    return reservation.isPresent()
        ? reservation.get().takeBeside(own, request.buses(), benches)
        : own;
  }

  @Override
  public void close() {
    reservation.ifPresent(Reservation::close);
  }
}
