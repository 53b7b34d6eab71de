package org.canbench.simulation;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.canbench.canopen.lss.LssDialect;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.device.DeviceType;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;

/**
 * What makes a simulated node out of a dictionary.
 *
 * @param nodeId {@code Lss.UNCONFIGURED} for one that waits for LSS
 * @param sdoChannels the fixed channels for each node ID
 * @param lss empty for a node without LSS
 * @param serial in place of the file's
 */
public record NodeSetup(
    ObjectDictionary dictionary,
    int nodeId,
    IntFunction<Collection<SdoChannel>> sdoChannels,
    Optional<LssDialect> lss,
    Predicate<Dialect> dialects,
    OptionalLong serial) {
  /** A node that follows the standards, and has LSS whatever its file says. */
  public static NodeSetup standard(ObjectDictionary dictionary, int nodeId, OptionalLong serial) {
    return new NodeSetup(
        dictionary,
        nodeId,
        id -> List.of(SdoChannel.standard(id)),
        Optional.of(LssDialect.STANDARD),
        dialect -> false,
        serial);
  }

  /**
   * Without a serial number from the bench, a device that needs one is numbered by its position.
   */
  static NodeSetup of(Node node, Optional<Integer> startId, int position) {
    DeviceType type = node.type();
    boolean needsSerial =
        node.serial().isEmpty()
            && (startId.isPresent()
                || type.dictionary().integer(new Address(0x1018, 4)).orElse(0) == 0);
    return new NodeSetup(
        type.dictionary(),
        startId.orElse(node.number()),
        id -> node.sdoChannelsAt(id).values(),
        Optional.of(type.lssDialect()).filter(dialect -> type.hasLss() || startId.isPresent()),
        type::has,
        needsSerial ? OptionalLong.of(position) : node.serial());
  }

  boolean has(Dialect dialect) {
    return dialects.test(dialect);
  }
}
