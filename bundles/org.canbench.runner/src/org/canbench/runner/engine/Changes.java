package org.canbench.runner.engine;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.connection.NodeLink;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.installation.Claims;
import org.canbench.runner.result.SafeOutcome;

/** Which devices a test may have changed, in the order in which it first did. */
final class Changes {
  private final Claims claims;
  private final Set<Node> changed = new LinkedHashSet<>();

  private Optional<Duration> testStart = Optional.empty();

  Changes(Claims claims) {
    this.claims = claims;
  }

  /** To be called before anything is sent. */
  void add(Node node) {
    if (changed.add(node)) {
      claims.markChanged(node);
    }
  }

  void beginTest(Duration now) {
    testStart = Optional.of(now);
  }

  /** Without a test, nothing is known of the run that left the device on. */
  boolean mayHaveSent(NodeLink link, FrameLayout layout) {
    return testStart.map(start -> link.sent().hasSince(layout, start)).orElse(true);
  }

  List<Node> all() {
    return List.copyOf(changed);
  }

  Optional<Node> lastExcept(Set<Node> done) {
    return changed.stream().filter(node -> !done.contains(node)).reduce((earlier, later) -> later);
  }

  /** One that is still in doubt stays marked for later runs. */
  void settle(Node node, SafeOutcome outcome) {
    changed.remove(node);
    if (!outcome.isUnconfirmed()) {
      claims.markSafe(node);
    }
  }
}
