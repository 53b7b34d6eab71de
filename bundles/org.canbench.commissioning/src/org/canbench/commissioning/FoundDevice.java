package org.canbench.commissioning;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Identity;
import org.canbench.device.DeviceType;

/**
 * One device, as LSS tells it from others.
 *
 * @param nodeId empty if it has none
 * @param silent it names an ID by LSS, but does not answer there: it is stopped, or it was given
 *     the ID and still waits for a reset. If another device has that ID, this one counts as having
 *     none.
 */
public record FoundDevice(Identity identity, OptionalInt nodeId, DeviceType type, boolean silent) {
  public static final List<String> HEADING = List.of("Identity", "Serial", "Node ID", "Device");

  public FoundDevice(Identity identity, OptionalInt nodeId, DeviceType type) {
    this(identity, nodeId, type, false);
  }

  static Stream<FoundDevice> of(FoundNode node) {
    return node.identities().stream()
        .map(identity -> new FoundDevice(identity, OptionalInt.of(node.nodeId()), node.type()));
  }

  public List<String> cells() {
    return List.of(
        identity.toString(),
        Long.toString(identity.serial()),
        nodeId.isPresent() ? Integer.toString(nodeId.getAsInt()) : "none",
        type.name());
  }

  public static List<String> table(List<FoundDevice> devices) {
    return Table.of(HEADING, devices.stream().map(FoundDevice::cells));
  }

  @Override
  public String toString() {
    return (type.name() + " " + identity).strip();
  }
}
