package org.canbench.instruments.drive;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.canbench.model.Address;
import org.canbench.simulation.SimulatedNode;

/** The objects that show the axis. A read or a synchronous TPDO gets the value of that moment. */
final class ActualValues {
  /** How often a change is an event. At every step, a few TPDOs would fill the bus. */
  private static final Duration EVENT_PERIOD = Duration.ofMillis(10);

  private final SimulatedNode node;
  private final Machine machine;
  private final Map<Address, DoubleSupplier> values = new LinkedHashMap<>();
  private final Map<Address, Long> announced = new LinkedHashMap<>();
  private Duration nextEvent = Duration.ZERO;

  ActualValues(SimulatedNode node, Machine machine) {
    this.node = node;
    this.machine = machine;
    Axis axis = machine.axis();
    Scaling scaling = machine.scaling();
    show(axis::position, 0x6063, 0x6064);
    show(axis::demand, 0x6062, 0x60FC);
    show(axis::followingError, 0x60F4);
    show(() -> axis.speed() / scaling.speed(), 0x6069, 0x606C);
    show(() -> axis.demandSpeed() / scaling.speed(), 0x606B);
    show(() -> Limits.within(Short.MAX_VALUE, axis.speed() * 60 / scaling.turn()), 0x6044);
    show(() -> Limits.within(Short.MAX_VALUE, axis.demandSpeed() * 60 / scaling.turn()), 0x6043);
    show(axis::torque, 0x6074, 0x6077, 0x6078);
    show(() -> machine.switches().inputs(axis.travel()), 0x60FD);
  }

  private void show(DoubleSupplier value, int... indices) {
    for (int index : indices) {
      Address address = Address.of(index);
      if (machine.objects().has(address)) {
        values.put(address, value);
        node.onReadBytes(address, () -> machine.objects().bytesOf(address, value.getAsDouble()));
      }
    }
  }

  /** Triggers the TPDOs whose values have changed, if that is due or urgent. */
  void announce(boolean urgent) {
    Duration now = machine.scheduler().now();
    if (urgent || now.compareTo(nextEvent) >= 0) {
      nextEvent = now.plus(EVENT_PERIOD);
      values.forEach(
          (address, value) -> {
            Long shown = Math.round(value.getAsDouble());
            if (!shown.equals(announced.put(address, shown))) {
              node.announce(address);
            }
          });
    }
  }
}
