package org.canbench.instruments.tests;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.canbench.installation.Connector;
import org.canbench.installation.Wiring;
import org.canbench.instruments.Instruments;
import org.canbench.model.Address;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.BehaviourContext;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;

/** Looks into a lab's simulators, past the bus and the descriptions. */
final class Probe {
  private final Map<String, List<BehaviourContext>> devices = new HashMap<>();
  private Wiring wiring;
  private String[] earlier = {};

  Probe(Lab lab) {
    Map<String, Behaviour> watched = new HashMap<>();
    Instruments.behaviours()
        .forEach(
            (model, behaviour) ->
                watched.put(
                    model,
                    context -> {
                      behaviour.install(context);
                      devices.computeIfAbsent(model, any -> new ArrayList<>()).add(context);
                    }));
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              devices.clear();
              wiring = Connector.simulated(watched).open(bench, start, tap);
              afterwards(Duration.ZERO, earlier);
              return wiring;
            });
  }

  /** Another master sends these frames before each run. */
  void beforehand(String... frames) {
    earlier = frames.clone();
  }

  /** The highest voltage at the outputs of such devices. */
  double volts(String model) {
    return highest(model, device -> device.port("output").voltage().dc());
  }

  double rpm(String model) {
    return highest(model, device -> word(device, new Address(0x2000 + 10100, 1), 0));
  }

  /** Word 13 of an amplifier's measured values, which is 0 only while it is off. */
  double amplifierSupply() {
    return highest("pmu905", device -> word(device, Address.of(0x2640), 13));
  }

  private double highest(String model, ToDoubleFunction<BehaviourContext> value) {
    return devices.get(model).stream().mapToDouble(value).max().orElseThrow();
  }

  private static int word(BehaviourContext device, Address address, int number) {
    return ByteBuffer.wrap(device.node().current(address).orElseThrow())
        .order(ByteOrder.LITTLE_ENDIAN)
        .getChar(2 * number);
  }

  /** After a run, another master sends these frames on every bus. Returns what it then hears. */
  List<Frame> afterwards(Duration time, String... frames) {
    List<Frame> heard = new ArrayList<>();
    wiring
        .simulations()
        .forEach(
            (bus, simulation) -> {
              Channel channel = simulation.bus(bus).connect();
              channel.listen(heard::add);
              Frames.all(frames).forEach(channel::send);
            });
    wiring.loop().runFor(time);
    return List.copyOf(heard);
  }
}
