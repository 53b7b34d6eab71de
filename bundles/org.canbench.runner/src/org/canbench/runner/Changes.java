package org.canbench.runner;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.transport.Frame;

/** Which devices a test may have changed, in the order in which it first did. */
final class Changes {
  private final List<Node> nodes;
  private final Set<Node> changed = new LinkedHashSet<>();

  Changes(List<Node> nodes) {
    this.nodes = nodes;
  }

  void add(Node node) {
    changed.add(node);
  }

  /** A broadcast reaches every device on the bus that describes it. */
  void addReceivers(Bus bus, Frame frame) {
    nodes.stream()
        .filter(
            node ->
                node.bus().equals(bus)
                    && node.layoutsOf(frame).stream().anyMatch(FrameLayout::isOutgoing))
        .forEach(changed::add);
  }

  Optional<Node> lastExcept(Set<Node> done) {
    return changed.stream().filter(node -> !done.contains(node)).reduce((earlier, later) -> later);
  }

  void clear() {
    changed.clear();
  }
}
