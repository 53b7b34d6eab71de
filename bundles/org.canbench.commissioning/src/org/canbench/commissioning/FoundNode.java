package org.canbench.commissioning;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.device.DeviceType;

/**
 * What a scan learnt about one node ID.
 *
 * @param identities none if it told none; several where devices share the ID
 */
public record FoundNode(
    int nodeId,
    Optional<NmtState> state,
    List<Identity> identities,
    String name,
    DeviceType type,
    boolean shared) {
  public static final List<String> HEADING = List.of("Node", "State", "Identity", "Name", "Device");

  public List<String> cells() {
    return List.of(
        String.format("%d (0x%02X)", nodeId, nodeId),
        state.map(NmtState::toString).orElse("unknown"),
        identities.isEmpty()
            ? "unknown"
            : identities.stream().map(Identity::toString).collect(Collectors.joining(" and ")),
        shared ? "SEVERAL DEVICES SHARE THIS ID" : name,
        type.name());
  }

  public static List<String> table(List<FoundNode> nodes) {
    return Table.of(HEADING, nodes.stream().map(FoundNode::cells));
  }
}
