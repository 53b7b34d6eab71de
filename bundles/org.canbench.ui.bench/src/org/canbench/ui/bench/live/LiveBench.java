package org.canbench.ui.bench.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.ProgressMonitor;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusTap;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.DeviceFinder;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.ui.Shared;
import org.canbench.ui.trace.FrameOutlet;
import org.canbench.ui.trace.LiveTrace;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.NullProgressMonitor;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;

/**
 * The workbench's one connection. A thread keeps it listening; work takes the loop from that thread
 * for as long as it lasts.
 */
public final class LiveBench {
  private static final Duration SLICE = Duration.ofMillis(20);
  private static final List<Runnable> OBSERVERS = new CopyOnWriteArrayList<>();
  private static volatile Optional<LiveBench> current = Optional.empty();

  final NetworkState state = new NetworkState();
  private final Optional<Path> file;
  private final BusChoice choice;
  private final Connection connection;
  private final Map<Bus, Master> masters = new LinkedHashMap<>();
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile Bench bench;
  private volatile boolean closing;
  private volatile Optional<String> fault = Optional.empty();
  private IProgressMonitor monitor = new NullProgressMonitor();

  private LiveBench(Optional<Path> file, Bench bench, BusChoice choice)
      throws BadInputException, BusException {
    this.file = file;
    this.bench = bench;
    this.choice = choice;
    RunListener trace = LiveTrace.get().restart(choice.mode());
    trace.connected(bench);

    connection =
        ChosenBuses.prepare(choice, List.of(bench), Shared.installation())
            .connect(
                bench,
                Duration.ZERO,
                new BusTap() {
                  @Override
                  public void warning(String text) {
                    Shared.later(
                        () ->
                            MessageDialog.openWarning(
                                null, "A device may still be on", text.replace("&", "&&")));
                  }

                  @Override
                  public void frame(TraceRecord record) {
                    trace.frame(record, Optional::empty);
                  }

                  @Override
                  public void incident(BusIncident incident) {
                    trace.incident(incident);
                  }
                });
    state.update(connection);
    connection.loop().every(SLICE, () -> state.update(connection));
    ProgressMonitor progress =
        new ProgressMonitor() {
          @Override
          public boolean isCancelled() {
            return closing || monitor.isCanceled();
          }

          @Override
          public void progress(String step, int done, int total) {
            monitor.subTask(step + " (" + 100 * done / total + " %)");
          }
        };
    bench
        .buses()
        .forEach(
            bus ->
                masters.put(bus, new Master(connection.owner(bus), Master.Pace.DEFAULT, progress)));
  }

  public static Optional<LiveBench> current() {
    return current;
  }

  /** Ends the present connection first. Blocks, so call it in a job. */
  public static synchronized void connect(Optional<Path> file, Bench bench, BusChoice choice)
      throws BadInputException, BusException {
    disconnect();
    LiveBench opened = new LiveBench(file, bench, choice);
    Thread listener = new Thread(opened::listen, "Canbench connection");
    listener.setDaemon(true);
    listener.start();
    current = Optional.of(opened);
    LiveTrace.get()
        .offer(Optional.of(new FrameOutlet(opened.toString(), bench.buses(), opened::send)));
    OBSERVERS.forEach(Runnable::run);
  }

  /** Cancels the work under way, and waits until it has restored what it must. */
  public static synchronized void disconnect() {
    current.ifPresent(
        open -> {
          open.closing = true;
          open.turn.lock();
          try {
            open.connection.close();
          } finally {
            open.turn.unlock();
          }
        });
    current = Optional.empty();
    LiveTrace.get().offer(Optional.empty());
    OBSERVERS.forEach(Runnable::run);
  }

  /**
   * Calls on the UI thread whenever the connection comes, goes or breaks, while the control lives.
   */
  static void observe(Control control, Runnable action) {
    Display display = control.getDisplay();
    Runnable observer =
        () ->
            display.asyncExec(
                () -> {
                  if (!control.isDisposed()) {
                    action.run();
                  }
                });
    OBSERVERS.add(observer);
    control.addDisposeListener(event -> OBSERVERS.remove(observer));
    action.run();
  }

  private void send(Bus bus, Frame frame) {
    turn.lock();
    try {
      if (!closing) {
        connection.owner(bus).send(frame);
      }
    } finally {
      turn.unlock();
    }
  }

  private void listen() {
    while (!closing) {
      turn.lock();
      try {
        if (!closing) {
          connection.loop().runFor(SLICE);

          if (!fault.equals(connection.fault())) {
            fault = connection.fault();
            OBSERVERS.forEach(Runnable::run);
          }
        }
      } finally {
        turn.unlock();
      }
      // Simulated time does not wait by itself.
      LockSupport.parkNanos(isSimulated() ? SLICE.toNanos() : 0);
    }
  }

  <T> T perform(IProgressMonitor progress, Master.Work<T> work) throws CommissioningException {
    turn.lock();
    try {
      if (closing) {
        throw new CommissioningException("the connection has been closed");
      }
      monitor = progress;
      connection.reconnect();
      return work.run();
    } catch (ValueException e) {
      throw new CommissioningException(e.getMessage());
    } finally {
      monitor = new NullProgressMonitor();
      turn.unlock();
    }
  }

  /** Reads the bench and its DCFs again, as they are saved now. */
  Bench reload() throws CommissioningException {
    try {
      Bench fresh = file.isPresent() ? Shared.installation().readBench(file.get()) : bench;
      if (!masters.keySet().containsAll(fresh.buses())) {
        throw new CommissioningException("the buses of the bench have changed; connect again");
      }
      bench = fresh;
      connection.describe(fresh);
      state.update(connection);
      OBSERVERS.forEach(Runnable::run);
      return fresh;
    } catch (BadInputException e) {
      throw new CommissioningException(e.getMessage());
    }
  }

  Catalog catalog() {
    return DeviceFinder.catalog(
        bench,
        file.map(known -> List.of(known.getParent()))
            .orElseGet(
                () ->
                    Stream.of(ResourcesPlugin.getWorkspace().getRoot().getProjects())
                        .filter(project -> project.getLocation() != null)
                        .map(project -> project.getLocation().toPath())
                        .toList()),
        Shared.language(),
        warning -> {});
  }

  Bench bench() {
    return bench;
  }

  Optional<Path> file() {
    return file;
  }

  Master master(Bus bus) {
    return masters.get(bus);
  }

  /** Those that a scan may disturb with CANopen requests. */
  List<Bus> canopenBuses() {
    return bench.buses().stream()
        .filter(
            bus ->
                !bench.canopenNodes(bus).isEmpty()
                    || bench.nodes().stream().noneMatch(node -> node.bus().equals(bus)))
        .toList();
  }

  boolean isSimulated() {
    return choice.mode() == BusChoice.Mode.SIMULATED;
  }

  Optional<String> fault() {
    return fault;
  }

  @Override
  public String toString() {
    return isSimulated()
        ? "Simulation of "
            + file.map(known -> known.getFileName().toString()).orElseGet(choice::toString)
        : "LIVE: " + choice;
  }
}
