package org.canbench.simulation;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.canbench.bench.Node;
import org.canbench.canopen.SdoChannel;
import org.canbench.canopen.lss.LssDialect;
import org.canbench.lang.model.Trait;
import org.canbench.model.ObjectDictionary;

/**
 * What makes a simulated node out of a dictionary.
 *
 * @param nodeId {@link Lss#UNCONFIGURED} for one that waits for LSS
 * @param sdoChannels the fixed channels for each node ID
 * @param lss empty for a node without LSS
 * @param serial in place of the file's
 */
public record NodeSetup(
    ObjectDictionary dictionary,
    int nodeId,
    IntFunction<Collection<SdoChannel>> sdoChannels,
    Optional<LssDialect> lss,
    boolean remapsWhileValid,
    OptionalLong serial) {
  /** A node that follows the standards, and has LSS whatever its file says. */
  public static NodeSetup standard(ObjectDictionary dictionary, int nodeId, OptionalLong serial) {
    return new NodeSetup(
        dictionary,
        nodeId,
        id -> List.of(SdoChannel.standard(id)),
        Optional.of(LssDialect.STANDARD),
        false,
        serial);
  }

  static NodeSetup of(Node node, ObjectDictionary dictionary) {
    return new NodeSetup(
        dictionary,
        node.number(),
        id -> node.sdoChannelsAt(id).values(),
        node.lss(),
        node.has(Trait.REMAPS_WHILE_VALID),
        OptionalLong.empty());
  }
}
