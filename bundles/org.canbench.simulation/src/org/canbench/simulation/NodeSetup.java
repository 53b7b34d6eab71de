package org.canbench.simulation;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.canbench.canopen.lss.LssDialect;
import org.canbench.canopen.lss.LssHabit;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.device.CanopenStack;
import org.canbench.device.DeviceType;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.SimulatedDevice;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;

/**
 * What makes a simulated node out of a dictionary.
 *
 * @param nodeId {@code Lss.UNCONFIGURED} for one that waits for LSS
 * @param sdoChannels the fixed channels for each node ID
 * @param lss empty for a node without LSS
 * @param serial in place of the file's
 * @param stack whose habits it has
 */
public record NodeSetup(
    ObjectDictionary dictionary,
    int nodeId,
    IntFunction<Collection<SdoChannel>> sdoChannels,
    Optional<LssDialect> lss,
    Predicate<Dialect> dialects,
    OptionalLong serial,
    Optional<CanopenStack> stack) {
  /** A node that follows the standards, and has LSS whatever its file says. */
  public static NodeSetup standard(ObjectDictionary dictionary, int nodeId, OptionalLong serial) {
    return new NodeSetup(
        dictionary,
        nodeId,
        id -> List.of(SdoChannel.standard(id)),
        Optional.of(LssDialect.STANDARD),
        dialect -> false,
        serial,
        Optional.empty());
  }

  /**
   * Without a serial number from the bench, a device that needs one is numbered by its position.
   */
  static NodeSetup of(Node node, SimulatedDevice device, int position) {
    Optional<Integer> startId = device.startId();
    DeviceType type = node.type();
    boolean needsSerial =
        node.serial().isEmpty()
            && (startId.isPresent()
                || type.dictionary().integer(new Address(0x1018, 4)).orElse(0) == 0);
    return new NodeSetup(
        type.dictionary(),
        startId.orElse(node.number()),
        id -> node.sdoChannelsAt(id).values(),
        Optional.of(type.lssDialect())
            .filter(dialect -> type.hasLss() || startId.isPresent() || device.stack().isPresent()),
        type::has,
        needsSerial ? OptionalLong.of(position) : node.serial(),
        device.stack());
  }

  /** The same node with the habits of a stack, unless it has its own. */
  NodeSetup orLike(Optional<CanopenStack> other) {
    return new NodeSetup(
        dictionary, nodeId, sdoChannels, lss, dialects, serial, stack.or(() -> other));
  }

  /** Whether it has a habit that this stack has, as a strict node always does. */
  boolean isLike(CanopenStack other) {
    return stack.filter(own -> own == other || own == CanopenStack.STRICT).isPresent();
  }

  Set<LssHabit> lssHabits() {
    return stack.map(CanopenStack::lssHabits).orElse(Set.of());
  }

  boolean has(Dialect dialect) {
    return dialects.test(dialect);
  }
}
