package org.canbench.installation.live;

import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.canbench.commissioning.CommissioningException;
import org.canbench.connection.Connection;
import org.canbench.connection.Sender;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BusAddress;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusTap;
import org.canbench.installation.Connector;
import org.canbench.installation.Wiring;
import org.canbench.simulation.SimulatedBench;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.BusException;
import org.canbench.transport.Timer;
import org.canbench.transport.scpi.InstrumentMessage;

/**
 * A connection that stays open while a person works. Frames sent by hand, watches, jobs and runs
 * are all tasks on its loop, and known to its bus owners. Any thread may call it.
 */
public final class LiveConnection implements AutoCloseable {
  static final String CLOSED = "the connection has been closed";

  /** Work on the buses. It should end soon once {@code stopped} holds. */
  @FunctionalInterface
  public interface Job<T> {
    T run(Connection connection, BooleanSupplier stopped) throws CommissioningException;
  }

  final Connection connection;
  final LoopThread thread;
  final Map<Bus, SimulatedBench> simulations;
  final Map<Bus, Optional<BusAddress>> addresses = new HashMap<>();

  /** Held by the one job or run that may change devices. */
  final Semaphore turn = new Semaphore(1, true);

  private final BusChoice choice;
  private final NetworkState network = new NetworkState();
  private final HandChanges changes = new HandChanges();
  private final Map<String, BusMeter> meters = new LinkedHashMap<>();
  private final AtomicLong stops = new AtomicLong();
  private final BusTap trace;
  private volatile Bench bench;
  private volatile Optional<Reservation> run = Optional.empty();
  private volatile Optional<String> fault = Optional.empty();
  private volatile List<Sender> senders = List.of();
  private Optional<BusTap> borrower = Optional.empty();

  /**
   * Sends nothing.
   *
   * @param faults is told of faults in Canbench itself
   */
  public LiveConnection(
      Bench bench, BusChoice choice, Connector connector, BusTap trace, Consumer<Throwable> faults)
      throws BusException {
    this.bench = bench;
    this.choice = choice;
    this.trace = trace;
    for (Bus bus : bench.buses()) {
      meters.put(bus.name(), new BusMeter(new Bus(bus.name(), choice.settingsOf(bus))));
      addresses.put(bus, connector.addressOf(bench, bus));
    }
    Wiring wiring = connector.open(bench, Duration.ZERO, new Tap());
    simulations = wiring.simulations();
    wiring.instruments().stream()
        .map(attached -> attached.instrument().bus())
        .forEach(own -> addresses.put(own, connector.addressOf(bench, own)));
    connection = wiring.connect(bench);
    connection.observe(changes);
    network.update(connection, bench);
    thread = new LoopThread(connection, wiring.loop(), this::publish, faults);
    thread.start();
  }

  private final class Tap implements BusTap {
    @Override
    public void frame(TraceRecord record) {
      meters.get(record.bus()).add(record.frame());
      network.hear(record, connection.loop().eventTime());
      trace.frame(record);
      borrower.ifPresent(tap -> tap.frame(record));
    }

    @Override
    public void incident(BusIncident incident) {
      meters.get(incident.bus()).add(incident.incident());
      trace.incident(incident);
      borrower.ifPresent(tap -> tap.incident(incident));
    }

    @Override
    public void warning(String text) {
      trace.warning(text);
      borrower.ifPresent(tap -> tap.warning(text));
    }

    @Override
    public void message(InstrumentMessage message) {
      trace.message(message);
      borrower.ifPresent(tap -> tap.message(message));
    }
  }

  /** Copies what other threads want to know. */
  void publish() {
    if (fault.isPresent() && connection.fault().isEmpty()) {
      meters.values().forEach(BusMeter::forgetState);
    }
    fault = connection.fault();
    senders = connection.senders();
    meters.values().forEach(meter -> meter.advanceTo(connection.loop().now()));
    network.update(connection, bench);
  }

  public Bench bench() {
    return bench;
  }

  public BusChoice choice() {
    return choice;
  }

  public NetworkState network() {
    return network;
  }

  public HandChanges changes() {
    return changes;
  }

  public List<BusMeter> meters() {
    return List.copyOf(meters.values());
  }

  public Optional<String> fault() {
    return fault;
  }

  public List<Sender> senders() {
    return senders;
  }

  /** Whether no bus can send. */
  public boolean isListenOnly() {
    return !bench.buses().isEmpty() && bench.buses().stream().allMatch(choice::isListenOnly);
  }

  /** Takes an edited bench with the same buses. A run keeps its own until it ends. */
  public void describe(Bench edited) {
    bench = edited;
    thread.post(this::takeBench);
  }

  private void takeBench() {
    if (borrower.isEmpty() && connection.bench() != bench) {
      connection.describe(bench);
    }
  }

  /** On the loop: a run takes the connection. */
  void lendTo(Bench its, BusTap tap) {
    borrower = Optional.of(tap);
    connection.describe(its);
  }

  void takeBack() {
    connection.releaseInstruments();
    borrower = Optional.empty();
    connection.observe(changes);
    takeBench();
  }

  void setRun(Optional<Reservation> reservation) {
    run = reservation;
  }

  /** On the loop: whether a run is using devices without taking turns with our transfers. */
  boolean isBypassed() {
    return run.filter(Reservation::opensAdapters).isPresent() && borrower.isEmpty();
  }

  /** On the loop: why nothing can be sent by hand on that bus now. */
  Optional<String> refusalOn(Bus bus) {
    return connection
        .fault()
        .or(this::runInTheWay)
        .or(
            () ->
                Optional.of("the bus " + bus.name() + " is listen-only")
                    .filter(any -> choice.isListenOnly(bus)));
  }

  private Optional<String> runInTheWay() {
    return run.map(held -> "the bus is in use by " + held.name() + ". Let that end, or stop it");
  }

  /** Returns at once. The result tells how it goes. */
  public Transmission send(TransmitEntry entry) {
    Transmission transmission = new Transmission(entry);
    long before = stops.get();
    Runnable work =
        () -> transmission.run(connection, this::refusalOn, changes, () -> stops.get() != before);
    if (!thread.post(() -> thread.startTask(work))) {
      transmission.fail(CLOSED);
    }
    return transmission;
  }

  /** Returns at once. The command tells how it goes. */
  public void give(DriveCommand command) {
    long before = stops.get();
    Runnable work = () -> command.run(connection, this::refusalOn, () -> stops.get() != before);
    if (!thread.post(() -> thread.startTask(work))) {
      command.fail(CLOSED);
    }
  }

  /** Returns at once. The watches go on until they, or all senders, are stopped. */
  public void watch(Watches watches) {
    long before = stops.get();
    Watcher watcher = watches.begin();
    Runnable work =
        () ->
            watcher.run(
                connection, choice::isListenOnly, this::isBypassed, () -> stops.get() != before);
    if (!thread.post(() -> thread.startTask(work))) {
      watcher.end(CLOSED);
    }
  }

  /** Does work that may change devices, after other such work. It is refused during a run. */
  public <T> T perform(String name, Job<T> job) throws CommissioningException {
    long before = stops.get();
    boolean taken = false;
    try {
      while (!taken) {
        if (run.isPresent()) {
          throw new CommissioningException(runInTheWay().orElse("interrupted"));
        }
        taken = turn.tryAcquire(100, TimeUnit.MILLISECONDS);
      }
      return visit(name, job, before);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CommissioningException("interrupted");
    } finally {
      if (taken) {
        turn.release();
      }
    }
  }

  /** Does work that only reads. It may go on beside a run that has borrowed the connection. */
  public <T> T read(String name, Job<T> job) throws CommissioningException {
    return visit(
        name,
        (open, stopped) -> {
          if (isBypassed()) {
            throw new CommissioningException(runInTheWay().orElse("interrupted"));
          }
          return job.run(open, () -> stopped.getAsBoolean() || isBypassed());
        },
        stops.get());
  }

  private <T> T visit(String name, Job<T> job, long before) throws CommissioningException {
    if (isListenOnly()) {
      throw new CommissioningException("the connection is listen-only, so nothing can be sent");
    }
    Runnable leave = enter();
    Timer note = connection.announce(new Sender(Sender.Kind.JOB, name, stops::incrementAndGet));
    try {
      BooleanSupplier stopped = () -> stops.get() != before;
      if (stopped.getAsBoolean()) {
        throw new CommissioningException("interrupted");
      } else if (run.isEmpty()) {
        connection.reconnect();
      }
      publish();
      return job.run(connection, stopped);
    } catch (ValueException e) {
      throw new CommissioningException(e.getMessage());
    } finally {
      note.cancel();
      publish();
      leave.run();
    }
  }

  private Runnable enter() throws CommissioningException {
    try {
      return thread.enter();
    } catch (BusException e) {
      throw new CommissioningException(e.getMessage());
    }
  }

  /** Tries once to mend the broken buses, and throws if one stays broken. It sends nothing. */
  public void reconnect() throws CommissioningException {
    Runnable leave = enter();
    try {
      connection.reconnect();
      publish();
      if (connection.fault().isPresent()) {
        throw new CommissioningException(connection.fault().get());
      }
    } finally {
      leave.run();
    }
  }

  /** How often all senders have been stopped. */
  public long stops() {
    return stops.get();
  }

  /**
   * Ends all that transmits, or is about to. Returns at once; a run goes through its safe blocks.
   */
  public void stopAll() {
    stops.incrementAndGet();
    // Not only by way of the loop, which a run that is halted in a simulation keeps to itself.
    run.ifPresent(Reservation::interrupt);
    thread.post(() -> connection.stop(EnumSet.complementOf(EnumSet.of(Sender.Kind.JOB))));
  }

  /** Stops everything, and waits until it has restored what it must. */
  @Override
  public void close() {
    thread.close(this::stopAll);
  }
}
