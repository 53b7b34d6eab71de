package org.canbench.ui.bench.live;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.ProgressMonitor;
import org.canbench.connection.BusOwner;
import org.canbench.connection.Connection;
import org.canbench.connection.Sender;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Claims;
import org.canbench.installation.Connector;
import org.canbench.installation.DeviceFinder;
import org.canbench.installation.live.BenchFile;
import org.canbench.installation.live.LiveConnection;
import org.canbench.installation.live.NetworkState;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.model.file.FileErrors;
import org.canbench.transport.BusException;
import org.canbench.transport.TaskLoop;
import org.canbench.ui.Shared;
import org.canbench.ui.trace.LiveTrace;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.NullProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Control;

/** The workbench's one connection, with the bench file that it follows. */
public final class LiveBench {
  private static final int FOLLOW_MILLIS = 500;
  private static final List<Runnable> OBSERVERS = new CopyOnWriteArrayList<>();
  private static volatile Optional<LiveBench> current = Optional.empty();

  final NetworkState state;
  private final Optional<BenchFile> file;
  private final LiveConnection connection;
  private final LiveTrace.Feed trace;
  private final Job following =
      Job.createSystem("Following the bench", (ICoreRunnable) this::follow);

  /** A plan keeps its masters for the job that writes it, so they outlast each job. */
  private final Map<Bus, Master> masters = new ConcurrentHashMap<>();

  private final JobMonitor turn = new JobMonitor();

  /** Follows one job at a time. */
  private static final class JobMonitor implements ProgressMonitor {
    private IProgressMonitor progress = new NullProgressMonitor();
    private BooleanSupplier stopped = () -> false;

    JobMonitor follow(IProgressMonitor job, BooleanSupplier allStopped) {
      progress = job;
      stopped = allStopped;
      return this;
    }

    @Override
    public boolean isCancelled() {
      return stopped.getAsBoolean() || progress.isCanceled();
    }

    @Override
    public void progress(String step, int done, int total) {
      progress.subTask(step + " (" + 100L * done / total + " %)");
    }
  }

  /** Work that only reads, with a master for each bus. */
  @FunctionalInterface
  interface Reading<T> {
    T run(Function<Bus, Master> masters) throws CommissioningException;
  }

  private LiveBench(Optional<BenchFile> file, Bench bench, BusChoice choice)
      throws BadInputException, BusException {
    this.file = file;
    trace = new LiveTrace.Feed(LiveTrace.Source.CONNECTION, choice.mode());
    trace.connected(bench);
    Connector connector = ChosenBuses.prepare(choice, List.of(bench), Shared.installation());
    connection =
        new LiveConnection(
            bench,
            choice,
            connector,
            trace,
            fault -> Shared.logError("The connection failed", fault));
    state = connection.network();
    trace.onNewId(state::renumbered);
    for (String text : Claims.leftOn(connector, bench)) {
      Shared.later(
          () ->
              MessageDialog.openWarning(null, "A device may still be on", text.replace("&", "&&")));
    }
  }

  public static Optional<LiveBench> current() {
    return current;
  }

  /** Ends the present connection first. Blocks, so call it in a job. */
  public static void connect(Path file, BusChoice choice) throws BadInputException, BusException {
    BenchFile read = new BenchFile(file, Shared.installation());
    connect(Optional.of(read), read.bench(), choice);
  }

  /** The same for one bus without a bench. */
  static void connect(Bench bare, BusChoice choice) throws BadInputException, BusException {
    connect(Optional.empty(), bare, choice);
  }

  private static synchronized void connect(Optional<BenchFile> file, Bench bench, BusChoice choice)
      throws BadInputException, BusException {
    if (choice.mode() != BusChoice.Mode.SIMULATED
        && ActiveRun.current().filter(ActiveRun::isLive).isPresent()) {
      throw new BusException("a live run is going on. Let it end, or stop it.");
    }
    disconnect();
    LiveBench opened = new LiveBench(file, bench, choice);
    current = Optional.of(opened);
    LiveTrace.get().connected(opened.connection, opened.trace);
    opened.following.schedule(FOLLOW_MILLIS);
    OBSERVERS.forEach(Runnable::run);
  }

  /** Stops the work under way, and waits until it has restored what it must. */
  public static synchronized void disconnect() {
    current.ifPresent(open -> open.connection.close());
    current = Optional.empty();
    LiveTrace.get().disconnected();
    OBSERVERS.forEach(Runnable::run);
  }

  /**
   * Calls on the UI thread whenever the connection or its bench changes, while the control lives.
   */
  static void observe(Control control, Runnable action) {
    Runnable observer =
        () ->
            Shared.later(
                () -> {
                  if (!control.isDisposed()) {
                    action.run();
                  }
                });
    OBSERVERS.add(observer);
    control.addDisposeListener(event -> OBSERVERS.remove(observer));
    action.run();
  }

  public LiveConnection connection() {
    return connection;
  }

  /** For work that may change devices. Only such work can use {@link #master}. */
  <T> T perform(IProgressMonitor progress, Master.Work<T> work) throws CommissioningException {
    return perform("commissioning", progress, work);
  }

  <T> T perform(String name, IProgressMonitor progress, Master.Work<T> work)
      throws CommissioningException {
    return connection.perform(
        name,
        (open, stopped) -> {
          mastersOn(open, turn.follow(progress, stopped)).forEach(masters::putIfAbsent);
          return work.run();
        });
  }

  <T> T read(String name, IProgressMonitor progress, Reading<T> work)
      throws CommissioningException {
    return connection.read(
        name,
        (open, stopped) ->
            work.run(mastersOn(open, new JobMonitor().follow(progress, stopped))::get));
  }

  private static Map<Bus, Master> mastersOn(Connection open, ProgressMonitor monitor) {
    return open.owners().stream()
        .collect(
            Collectors.toMap(
                BusOwner::bus, owner -> new Master(owner, Master.Pace.DEFAULT, monitor)));
  }

  /** Looks at the files themselves, so that a save from another editor counts too. */
  private void follow(IProgressMonitor monitor) {
    if (file.isPresent() && current.equals(Optional.of(this))) {
      if (file.get().isOutdated()) {
        readAgain(file.get());
      }
      following.schedule(FOLLOW_MILLIS);
    }
  }

  private void readAgain(BenchFile saved) {
    synchronized (saved) {
      if (saved.readAgain()) {
        trace.describe(saved.bench());
        connection.describe(saved.bench());
        OBSERVERS.forEach(Runnable::run);
      }
    }
  }

  /** Within a job: reads files while cyclic frames and watches go on. */
  private <T> T aside(TaskLoop.BlockingWork<T> work) throws CommissioningException {
    try {
      TaskLoop loop = masters.values().iterator().next().bus().loop();
      return loop.offload(work, turn::isCancelled)
          .orElseThrow(() -> new CommissioningException("interrupted"));
    } catch (IOException e) {
      throw new CommissioningException(FileErrors.reason(e));
    }
  }

  /** Within a job: the bench and its DCFs as they are saved now. */
  Bench reload() throws CommissioningException {
    Optional<String> problem =
        aside(
            () -> {
              file.ifPresent(this::readAgain);
              return problem();
            });

    if (problem.isPresent()) {
      throw new CommissioningException(problem.get());
    }
    return bench();
  }

  /** Why the saved bench file is not the one in use. */
  Optional<String> problem() {
    return file.flatMap(BenchFile::problem);
  }

  Catalog catalog() throws CommissioningException {
    return aside(this::findDevices);
  }

  private Catalog findDevices() {
    return DeviceFinder.catalog(
        bench(),
        file()
            .map(known -> List.of(known.getParent()))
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
    return connection.bench();
  }

  Optional<Path> file() {
    return file.map(BenchFile::path);
  }

  Optional<BenchDecl> declaration() {
    return file.map(BenchFile::declaration);
  }

  Master master(Bus bus) {
    return masters.get(bus);
  }

  /** Those that a scan may disturb with CANopen requests. */
  List<Bus> canopenBuses() {
    Bench bench = bench();
    return bench.buses().stream()
        .filter(bus -> !bench.canopenNodes(bus).isEmpty() || bench.nodesOn(bus).isEmpty())
        .filter(bus -> !connection.choice().isListenOnly(bus) || connection.isListenOnly())
        .toList();
  }

  public boolean isSimulated() {
    return connection.choice().mode() == BusChoice.Mode.SIMULATED;
  }

  /** The names of the frames that are being sent by hand. */
  public List<String> framesUnderWay() {
    return connection.senders().stream()
        .filter(sender -> sender.kind() == Sender.Kind.FRAME)
        .map(Sender::name)
        .toList();
  }

  @Override
  public String toString() {
    if (isSimulated()) {
      return "Simulation of "
          + file()
              .map(known -> known.getFileName().toString())
              .orElseGet(connection.choice()::toString);
    }
    return (connection.isListenOnly() ? "Listen-only: " : "LIVE: ") + connection.choice();
  }
}
