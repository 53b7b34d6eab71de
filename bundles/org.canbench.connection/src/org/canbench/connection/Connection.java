package org.canbench.connection;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;
import org.canbench.transport.scpi.InstrumentWay;

/** The open buses of one bench, each with its owner, and the loop that drives them. */
public final class Connection implements AutoCloseable {
  private static final Duration LAST_FRAMES = Duration.ofSeconds(2);

  private final TaskLoop loop;
  private final List<BusOwner> owners = new ArrayList<>();
  private final Map<String, InstrumentLink> instruments = new LinkedHashMap<>();
  private Bench bench;

  public Connection(Bench bench, EventLoop events, Map<Bus, Channel> channels, Set<Bus> simulated) {
    loop = new TaskLoop(events);
    bench
        .buses()
        .forEach(
            bus -> owners.add(new BusOwner(bus, channels.get(bus), loop, simulated.contains(bus))));
    describe(bench);
  }

  /** Takes the nodes of a bench that has been edited. Its buses must be among ours. */
  public void describe(Bench edited) {
    bench = edited;
    owners.forEach(owner -> owner.describe(edited.nodesOn(owner.bus())));
    edited.instruments().stream()
        .filter(this::reaches)
        .forEach(node -> instrument(node).describe(InstrumentLink.Habits.of(node)));
  }

  /** Adds the way to an instrument of the bench. It is opened when it is first used. */
  public void attach(Node instrument, InstrumentWay way, InstrumentLink.Observer observer) {
    InstrumentLink link = new InstrumentLink(instrument.name(), way, loop, observer);
    link.describe(InstrumentLink.Habits.of(instrument));
    instruments.put(instrument.name(), link);
  }

  private boolean reaches(Node instrument) {
    return instruments.containsKey(instrument.name());
  }

  public InstrumentLink instrument(Node node) {
    if (!reaches(node)) {
      throw new ValueException("this connection has no address for " + node);
    }
    return instruments.get(node.name());
  }

  public DeviceLink linkOf(Node device) {
    return device.isInstrument() ? instrument(device) : link(device);
  }

  /** Leaves the instruments to other programs, until they are used again. */
  public CompletableFuture<Void> releaseInstruments() {
    return CompletableFuture.allOf(
        instruments.values().stream()
            .map(InstrumentLink::hangUp)
            .toArray(CompletableFuture<?>[]::new));
  }

  public Bench bench() {
    return bench;
  }

  public TaskLoop loop() {
    return loop;
  }

  public List<BusOwner> owners() {
    return Collections.unmodifiableList(owners);
  }

  public BusOwner owner(Bus bus) {
    for (BusOwner owner : owners) {
      if (owner.bus().equals(bus)) {
        return owner;
      }
    }
    throw new NoSuchElementException(bus.name());
  }

  public NodeLink link(Node node) {
    return owner(node.bus()).link(node);
  }

  /** Why one of the buses is broken, if one is. */
  public Optional<String> fault() {
    for (int i = 0; i < owners.size(); i++) {
      if (owners.get(i).fault().isPresent()) {
        return faultOf(owners.get(i).bus());
      }
    }
    return Optional.empty();
  }

  public Optional<String> faultOf(Bus bus) {
    return owner(bus).fault().map(cause -> "the bus " + bus.name() + " failed: " + cause);
  }

  /** Why the way to this node or instrument is broken, if it is. */
  public Optional<String> faultOf(Node device) {
    return device.isInstrument() ? instrument(device).fault() : faultOf(device.bus());
  }

  public void reconnect(Node device) {
    if (device.isInstrument()) {
      instrument(device).reconnect();
    } else {
      owner(device.bus()).reconnect();
    }
  }

  /** Tries once to mend each broken bus. */
  public void reconnect() {
    owners.forEach(BusOwner::reconnect);
  }

  /** Notes that something transmits on all buses, until the result is cancelled. */
  public Timer announce(Sender sender) {
    List<Timer> notes = owners.stream().map(owner -> owner.announce(sender)).toList();
    return () -> notes.forEach(Timer::cancel);
  }

  public List<Sender> senders() {
    return owners.stream().flatMap(owner -> owner.senders().stream()).distinct().toList();
  }

  /** Asks the senders of these kinds to end. */
  public void stop(Set<Sender.Kind> kinds) {
    owners.forEach(owner -> owner.stop(kinds));
  }

  public void observe(BusObserver observer) {
    owners.forEach(owner -> owner.observe(observer));
  }

  /** Gives queued frames a moment to leave. */
  public void drain() {
    loop.runUntil(
        () -> owners.stream().allMatch(owner -> owner.isIdle() || owner.fault().isPresent()),
        LAST_FRAMES);
  }

  /** Those of the descriptions. A frame that several nodes on a bus want is sent once. */
  public List<Timer> startKeepAlives() {
    record Repeated(Bus bus, Frame frame, Duration period) {}
    return bench.nodes().stream()
        .flatMap(
            node ->
                node.description().keepAlives().stream()
                    .map(
                        line ->
                            new Repeated(
                                node.bus(), node.frameOf(line.frame(), Map.of()), line.period())))
        .distinct()
        .map(repeated -> owner(repeated.bus()).keepAlive(repeated.frame(), repeated.period()))
        .toList();
  }

  @Override
  public void close() {
    try {
      drain();
    } finally {
      owners.forEach(BusOwner::close);
      releaseInstruments().join();
    }
  }
}
