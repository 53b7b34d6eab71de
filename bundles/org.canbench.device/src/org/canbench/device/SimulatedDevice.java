package org.canbench.device;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.transport.Frame;

/**
 * What stands in for a node or part when the bench is simulated.
 *
 * @param model the name of its built-in behaviour
 * @param code what its description says that it does
 * @param node empty for a part, which is on no bus
 * @param startId the node ID at power-up, if that is not the bench's
 * @param stack whose habits the node has
 * @param secondBus the other side of a gateway
 */
public record SimulatedDevice(
    String name,
    Optional<String> model,
    Optional<DescribedBehaviour> code,
    Map<String, Value> settings,
    List<Rating> ratings,
    Optional<Node> node,
    Optional<Integer> startId,
    Optional<CanopenStack> stack,
    Optional<Bus> secondBus,
    List<Periodic> frames) {
  /** One of which no bench says anything. */
  public static SimulatedDevice bare(String name) {
    return new SimulatedDevice(
        name,
        Optional.empty(),
        Optional.empty(),
        Map.of(),
        List.of(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        List.of());
  }

  /** The most that a port can bear: a voltage, a current or a power. */
  public record Rating(String port, boolean isInput, Quantity most) {
    public static final List<Unit> UNITS = Stream.of("V", "A", "W").map(NumberText::unit).toList();
  }

  /** A frame that the bench file lets the device repeat. */
  public record Periodic(Frame frame, Duration period) {}
}
