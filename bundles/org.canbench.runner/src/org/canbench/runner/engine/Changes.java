package org.canbench.runner.engine;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.Node;
import org.canbench.installation.Claims;
import org.canbench.runner.result.SafeOutcome;

/** Which devices a test may have changed, in the order in which it first did. */
final class Changes {
  private final Claims claims;
  private final Set<Node> changed = new LinkedHashSet<>();

  Changes(Claims claims) {
    this.claims = claims;
  }

  /** To be called before anything is sent. */
  void add(Node node) {
    if (changed.add(node)) {
      claims.markChanged(node);
    }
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
