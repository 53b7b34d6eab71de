package org.canbench.device.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Interval;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.device.coding.FrameLayout;
import org.canbench.transport.Frame;

/** Who uses which identifier on one bus. */
final class Identifiers {
  /** An identifier, with bit 29 set if it is extended, on which a node sends or is addressed. */
  private record Use(Node node, int id, String purpose, boolean described) {
    @Override
    public String toString() {
      return node.name() + "'s " + purpose;
    }
  }

  private static final int EXTENDED = 1 << 29;

  private final List<Node> nodes;
  private final List<Use> uses = new ArrayList<>();

  Identifiers(Bench bench, Bus bus, List<PlannedPdo> producers) {
    nodes = bench.nodesOn(bus);
    for (Node node : nodes) {
      if (node.dictionary().isPresent()) {
        addServices(node);
      }
      producers.stream()
          .filter(planned -> planned.node() == node)
          .forEach(
              planned ->
                  uses.add(
                      new Use(
                          node,
                          keyOf(planned.settings().cobId().frame()),
                          planned.pdo().toString(),
                          false)));
      for (FrameLayout message : node.description().values(FrameLayout.class)) {
        // What goes to a CANopen node may be meant to come from another's TPDO.
        if (message.isIncoming() || node.dictionary().isEmpty()) {
          uses.add(
              new Use(
                  node,
                  keyOf(message.frame(new byte[0], node.words())),
                  "frame " + message.name(),
                  true));
        }
      }
    }
  }

  private static int keyOf(Frame frame) {
    return frame.id() | (frame.isExtended() ? EXTENDED : 0);
  }

  private void addServices(Node node) {
    BiConsumer<Integer, String> add = (id, purpose) -> uses.add(new Use(node, id, purpose, false));
    add.accept(Emergency.BASE + node.number(), "EMCY");
    add.accept(NmtState.HEARTBEAT_BASE + node.number(), "heartbeat");
    for (SdoChannel channel : node.sdoChannels().values()) {
      add.accept(channel.requestId(), "SDO request");
      add.accept(channel.responseId(), "SDO reply");
    }
  }

  /** Tells of the first clash between each two nodes. */
  void clashes(BiConsumer<Node, String> report) {
    Set<List<Node>> told = new HashSet<>();
    Map<Integer, Use> first = new HashMap<>();
    for (Use use : uses) {
      Use other = first.putIfAbsent(use.id(), use);
      if (other != null && clash(use, other) && told.add(List.of(use.node(), other.node()))) {
        report.accept(
            use.node(),
            String.format(
                "the identifier 0x%03X of %s is also that of %s",
                use.id() & ~EXTENDED, use, other));
      }
      Optional.of(use)
          .filter(any -> use.node().dictionary().isEmpty())
          .flatMap(any -> sharedService(use.id()))
          .ifPresent(
              service ->
                  report.accept(
                      use.node(),
                      String.format(
                          "the identifier 0x%03X of %s is also that of CANopen's %s",
                          use.id(), use, service)));
    }
    for (Node node : nodes) {
      node.description().listens().stream()
          .map(range -> Interval.of(range, node.words()))
          .forEach(
              range ->
                  uses.stream()
                      .filter(use -> range.contains(use.id()) && !use.node().isSiblingOf(node))
                      .findFirst()
                      .ifPresent(
                          use ->
                              report.accept(
                                  node,
                                  String.format(
                                      "%s takes every frame from 0x%03X to 0x%03X as its own, and"
                                          + " so %s (0x%03X); give it another bus",
                                      node.name(), range.low(), range.high(), use, use.id()))));
    }
  }

  /** Devices of one kind may share a broadcast, and a node's description may name its own TPDO. */
  private boolean clash(Use one, Use other) {
    if (one.node() == other.node()) {
      return !one.described() && !other.described();
    }
    return !(one.described()
        && one.node().isSiblingOf(other.node())
        && uses.contains(new Use(other.node(), one.id(), one.purpose(), true)));
  }

  private Optional<String> sharedService(int id) {
    return Optional.ofNullable(
            Map.of(0x000, "NMT", 0x080, "SYNC", 0x100, "TIME", 0x7E4, "LSS", 0x7E5, "LSS").get(id))
        .filter(service -> nodes.stream().anyMatch(node -> node.dictionary().isPresent()));
  }
}
