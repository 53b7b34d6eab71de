package org.canbench.simulation;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.canbench.bench.Bench;
import org.canbench.bench.Bus;
import org.canbench.bench.SimulatedDevice;
import org.canbench.bench.Wire;
import org.canbench.lang.value.ValueException;
import org.canbench.transport.Channel;
import org.canbench.transport.Scheduler;
import org.canbench.transport.VirtualBus;

/** Every device of a bench, simulated on virtual buses. From outside, only the buses show. */
public final class SimulatedBench {
  private final Map<Bus, VirtualBus> buses = new HashMap<>();

  /**
   * Builds the devices and powers them up.
   *
   * @throws ValueException if a description lacks what its simulator needs
   */
  public SimulatedBench(Bench bench, Map<String, Behaviour> behaviours, Scheduler scheduler) {
    bench.buses().forEach(bus -> buses.put(bus, new VirtualBus(scheduler, bus.bitsPerSecond())));
    Map<Wire.End, Net> nets = new HashMap<>();
    bench
        .wires()
        .forEach(
            wire -> nets.put(wire.input(), nets.computeIfAbsent(wire.output(), end -> new Net())));
    for (SimulatedDevice device : bench.simulated()) {
      Optional<Channel> channel = device.node().map(node -> buses.get(node.bus()).connect());
      Optional<SimulatedNode> slave =
          device
              .node()
              .flatMap(
                  node ->
                      node.dictionary()
                          .map(
                              dictionary ->
                                  new SimulatedNode(
                                      node.number(),
                                      dictionary,
                                      node.sdoChannels().values(),
                                      channel.orElseThrow(),
                                      scheduler)));
      Mounting mounting =
          new Mounting(
              device,
              scheduler,
              channel,
              slave,
              port -> nets.computeIfAbsent(new Wire.End(device.name(), port), end -> new Net()));
      try {
        device.model().map(behaviours::get).ifPresent(behaviour -> behaviour.install(mounting));
        slave.ifPresent(SimulatedNode::powerUp);
      } catch (ValueException e) {
        throw new ValueException("cannot simulate " + device.name() + ": " + e.getMessage());
      }
    }
  }

  public VirtualBus bus(Bus bus) {
    return buses.get(bus);
  }
}
