package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.canbench.connection.BusOwner;
import org.canbench.connection.NodeLink;

/** The nodes whose PDOs one task uses, and the SYNCs that it has waited for. */
final class PdoUse {
  private final List<NodeLink> links = new ArrayList<>();
  private final Map<BusOwner, Long> cycles = new HashMap<>();
  private Set<NodeLink> warnedOf = new HashSet<>();

  /** For a task that this one starts. */
  PdoUse copy() {
    PdoUse copy = new PdoUse();
    copy.links.addAll(links);
    copy.warnedOf = warnedOf;
    return copy;
  }

  boolean covers(NodeLink link) {
    return links.contains(link);
  }

  /** Lasts until the present block ends. */
  void begin(String node, Execution execution) {
    NodeLink link = execution.services().links().get(node);
    if (covers(link)) {
      return;
    }
    execution.access(node).pdos().prepare();
    links.add(link);
    execution
        .activities()
        .add(
            new Activity() {
              @Override
              public void finish() {
                execution.access(node).pdos().awaitOutputs();
              }

              @Override
              public void stop() {
                if (links.remove(link)
                    && link.processData().awaitsSync()
                    && link.bus().sync().production().isEmpty()) {
                  execution
                      .services()
                      .log()
                      .warning(link + " holds an RPDO that takes effect only at the next SYNC");
                }
              }

              @Override
              public boolean hasEnded() {
                return true;
              }
            });
  }

  void enterCycle(BusOwner bus) {
    cycles.put(bus, bus.sync().count());
  }

  /** Whether the task has waited for the SYNC that was the last on this bus. */
  boolean isInCycle(BusOwner bus) {
    return cycles.getOrDefault(bus, -1L) == bus.sync().count();
  }

  /** True only the first time, so that a loop does not repeat a warning. */
  boolean isNews(NodeLink link) {
    return warnedOf.add(link);
  }
}
