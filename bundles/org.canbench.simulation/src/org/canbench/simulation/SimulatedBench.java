package org.canbench.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.canbench.canopen.Emergency;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.CanopenStack;
import org.canbench.device.Node;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.Wire;
import org.canbench.device.value.ValueException;
import org.canbench.model.ValueText;
import org.canbench.simulation.scpi.SimulatedInstrument;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.VirtualBus;

/**
 * Simulated devices on virtual buses. From outside, only the buses show, and faults can be
 * injected.
 */
public final class SimulatedBench {
  private static final Duration BUS_OFF_TIME = Duration.ofSeconds(1);

  private static final Duration ANALOG_STEP = Duration.ofMillis(10);

  /** A device on a bus. {@code node} is empty if it does not speak CANopen. */
  private record Member(
      String name, int number, FaultyChannel channel, Optional<SimulatedNode> node) {
    boolean isCalled(String word) {
      return name.equals(word)
          || ValueText.count(word, 0xFF)
              .equals(Optional.of(node.map(SimulatedNode::nodeId).orElse(number)));
    }
  }

  private final Scheduler scheduler;
  private final Map<String, VirtualBus> buses = new LinkedHashMap<>();
  private final List<Member> members = new ArrayList<>();
  private final Map<String, SimulatedInstrument> instruments = new LinkedHashMap<>();
  private final Map<String, Channel> realBuses = new HashMap<>();
  private Optional<CanopenStack> stack = Optional.empty();

  private Consumer<String> warnings = text -> {};

  /** Empty buses, each with the settings that the function gives it. */
  public SimulatedBench(List<Bus> buses, Function<Bus, BusSettings> settings, Scheduler scheduler) {
    this.scheduler = scheduler;
    buses.forEach(
        bus -> this.buses.put(bus.name(), new VirtualBus(scheduler, settings.apply(bus))));
  }

  /** A whole bench at its own bit rates. */
  public static SimulatedBench of(
      Bench bench, Map<String, Behaviour> behaviours, Scheduler scheduler) {
    SimulatedBench simulation = new SimulatedBench(bench.buses(), Bus::settings, scheduler);
    simulation.add(bench, behaviours);
    return simulation;
  }

  /**
   * Builds the devices and powers them up.
   *
   * @throws ValueException if a description lacks what its simulator needs
   */
  public void add(Bench bench, Map<String, Behaviour> behaviours) {
    Map<Wire.End, Net> nets = new HashMap<>();
    bench
        .wires()
        .forEach(
            wire ->
                nets.put(
                    wire.input(), nets.computeIfAbsent(wire.output(), end -> new Net(scheduler))));
    nets.values().forEach(Net::markWired);
    for (SimulatedDevice device : bench.simulated()) {
      Optional<Member> member =
          device
              .node()
              .filter(node -> !node.isInstrument())
              .map(
                  node ->
                      connect(
                          node.name(),
                          node.number(),
                          node.bus(),
                          node.dictionary()
                              .map(dictionary -> NodeSetup.of(node, device, members.size() + 1))));
      Optional<SimulatedNode> slave = member.flatMap(Member::node);
      BehaviourContext context =
          new BehaviourContext(
              device,
              scheduler,
              member.map(Member::channel),
              device
                  .secondBus()
                  .map(
                      bus ->
                          realBuses.containsKey(bus.name())
                              ? realBuses.get(bus.name())
                              : bus(bus).connectDevice()),
              slave,
              port ->
                  nets.computeIfAbsent(
                      new Wire.End(device.name(), port), end -> new Net(scheduler)));
      List<RatedPort> rated =
          device.ratings().stream()
              .map(rating -> new RatedPort(device.name(), rating, context.port(rating.port())))
              .toList();
      try {
        device.model().map(behaviours::get).ifPresent(behaviour -> behaviour.install(context));
        DescribedHardware hardware =
            new DescribedHardware(
                context,
                slave,
                problem ->
                    warnings.accept(
                        "the simulator of " + device.name() + " has a fault: " + problem));
        device.code().ifPresent(code -> code.install(device, hardware));
        device
            .node()
            .filter(Node::isInstrument)
            .ifPresent(node -> instruments.put(node.name(), context.instrument()));
        rated.forEach(RatedPort::installed);
        rated.forEach(port -> scheduler.every(ANALOG_STEP, () -> port.watch(warnings)));
        slave.ifPresent(SimulatedNode::powerUp);
        hardware.powerUp();
        device
            .frames()
            .forEach(
                repeated ->
                    scheduler.every(
                        repeated.period(), () -> context.channel().send(repeated.frame())));
      } catch (ValueException e) {
        throw new ValueException("cannot simulate " + device.name() + ": " + e.getMessage());
      }
    }
    bench.wires().stream()
        .map(wire -> nets.get(wire.output()))
        .distinct()
        .filter(Net::holdsCharge)
        .forEach(net -> scheduler.every(ANALOG_STEP, net::followCharge));
  }

  /** Says where to report a port beyond its rating, or a fault in a description's simulator. */
  public void warnThrough(Consumer<String> receiver) {
    warnings = receiver;
  }

  /** Powers up one more node, which only serves its dictionary. */
  public SimulatedNode add(String name, Bus bus, NodeSetup setup) {
    return add(name, bus, setup, context -> {});
  }

  /** The same with a behaviour, which gets no settings, and ports that lead nowhere. */
  public SimulatedNode add(String name, Bus bus, NodeSetup setup, Behaviour behaviour) {
    Member member = connect(name, setup.nodeId(), bus, Optional.of(setup));
    SimulatedNode node = member.node().orElseThrow();
    Map<String, Net> nets = new HashMap<>();
    behaviour.install(
        new BehaviourContext(
            SimulatedDevice.bare(name),
            scheduler,
            Optional.of(member.channel()),
            Optional.empty(),
            member.node(),
            port -> nets.computeIfAbsent(port, any -> new Net(scheduler))));
    node.powerUp();
    return node;
  }

  private Member connect(String name, int number, Bus bus, Optional<NodeSetup> setup) {
    FaultyChannel channel = new FaultyChannel(bus(bus).connectDevice(), scheduler);
    Member member =
        new Member(
            name,
            number,
            channel,
            setup.map(given -> new SimulatedNode(given.orLike(stack), channel, scheduler)));
    members.add(member);
    return member;
  }

  /** By their names. */
  public Map<String, SimulatedInstrument> instruments() {
    return Collections.unmodifiableMap(instruments);
  }

  public VirtualBus bus(Bus bus) {
    return buses.get(bus.name());
  }

  /** By their names. */
  public Map<String, VirtualBus> buses() {
    return Collections.unmodifiableMap(buses);
  }

  /**
   * Makes the fault happen at its time, counted from now. Throws an IllegalArgumentException if it
   * names no node.
   *
   * @param adapterOff takes a bus-off that names no node, with its length: that one hits the
   *     master's adapter
   */
  public void inject(Fault fault, Consumer<Duration> adapterOff) {
    List<Member> hit =
        members.stream().filter(member -> fault.node().map(member::isCalled).orElse(true)).toList();
    if (hit.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no node "
              + fault.node().orElse("at all")
              + "; there are: "
              + members.stream().map(Member::name).collect(Collectors.joining(", ")));
    }
    if (Set.of(Fault.Kind.ABORT, Fault.Kind.EMCY, Fault.Kind.REBOOT).contains(fault.kind())
        && hit.stream().allMatch(member -> member.node().isEmpty())) {
      throw new IllegalArgumentException(fault.kind() + " needs a CANopen node");
    }
    if (Set.of(Fault.Kind.TRIP, Fault.Kind.STALL).contains(fault.kind())
        && hit.stream()
            .flatMap(member -> member.node().stream())
            .noneMatch(node -> node.reactions().takes(fault.kind()))) {
      throw new IllegalArgumentException(fault.kind() + " needs a simulated CiA 402 drive");
    }
    scheduler.after(
        fault.at(),
        () -> {
          if (fault.kind() == Fault.Kind.BUS_OFF && fault.node().isEmpty()) {
            adapterOff.accept(fault.lasting().orElse(BUS_OFF_TIME));
          } else {
            hit.forEach(member -> strike(member, fault));
          }
        });
  }

  private void strike(Member member, Fault fault) {
    switch (fault.kind()) {
      case EMCY, TRIP, STALL -> member.node().ifPresent(node -> strikeDevice(node, fault));
      case REBOOT -> member.node().ifPresent(SimulatedNode::powerUp);
      case BUS_OFF -> {
        Duration time = fault.lasting().orElse(BUS_OFF_TIME);
        member.channel().silenceFor(time);
        scheduler.after(
            time,
            () ->
                member
                    .node()
                    .ifPresent(
                        node ->
                            node.report(
                                new Emergency(0x8140, Errors.COMMUNICATION, 0), Frame.MAX_LENGTH)));
      }
      default -> member.channel().add(fault);
    }
  }

  private void strikeDevice(SimulatedNode node, Fault fault) {
    if (fault.kind() == Fault.Kind.EMCY) {
      node.report(new Emergency(fault.code(), fault.code() > 0xFF ? 1 : 0, 0), Frame.MAX_LENGTH);
    }
    Runnable end = node.reactions().begin(fault);
    fault.lasting().ifPresent(time -> scheduler.after(time, end));
  }

  /** Gateways that are added from now on reach this bus through an adapter. */
  public void useReal(String bus, Channel adapter) {
    realBuses.put(bus, adapter);
  }

  /** Nodes that are added from now on have the habits of this stack, unless they name their own. */
  public void imitate(CanopenStack usual) {
    stack = Optional.of(usual);
  }

  public boolean knows(String name) {
    return members.stream().anyMatch(member -> member.name().equals(name));
  }

  /** Ends the faults that have begun. */
  public void clearFaults() {
    members.forEach(member -> member.channel().clear());
    members.forEach(member -> member.node().ifPresent(node -> node.reactions().endFaults()));
  }
}
