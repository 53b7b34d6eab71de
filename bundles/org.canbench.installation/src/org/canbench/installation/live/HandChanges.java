package org.canbench.installation.live;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.canbench.connection.BusObserver;
import org.canbench.connection.NodeLink;
import org.canbench.device.Bench;
import org.canbench.device.Node;

/**
 * The devices that the user may have changed by hand, in the order in which that first happened.
 */
public final class HandChanges implements BusObserver {
  private final Set<String> names = new LinkedHashSet<>();

  @Override
  public void commanded(NodeLink link) {
    link.node().ifPresent(this::add);
  }

  synchronized void add(Node node) {
    names.add(node.name());
  }

  public synchronized List<Node> on(Bench bench) {
    return names.stream()
        .flatMap(name -> bench.nodes().stream().filter(node -> node.name().equals(name)))
        .toList();
  }

  /** To be called once its safe block has run. */
  public synchronized void forget(String node) {
    names.remove(node);
  }
}
