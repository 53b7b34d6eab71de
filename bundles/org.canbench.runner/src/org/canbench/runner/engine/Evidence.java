package org.canbench.runner.engine;

import java.util.Optional;
import org.canbench.connection.DeviceLink;

/**
 * Follows which values of a safe block came from its device, and when. Each is stamped with the
 * link's count of commands, so a later command makes it worthless.
 */
final class Evidence {
  /** The stamp of a value that owes nothing to the device. */
  static final long NONE = -1;

  private final Optional<DeviceLink> link;
  private Evidence whole = this;
  private long seen = NONE;
  private long confirmedAt = NONE;

  /** Without a link, nothing is evidence. */
  Evidence(Optional<DeviceLink> link) {
    this.link = link;
  }

  /** For a branch, whose conditions count for the whole block. */
  Evidence branch() {
    Evidence branch = new Evidence(link);
    branch.whole = whole;
    return branch;
  }

  boolean concerns(DeviceLink other) {
    return link.isPresent() && link.get() == other;
  }

  /** Begins a statement or a try of a condition. Pass the result to {@link #end}. */
  long begin() {
    long outer = seen;
    seen = NONE;
    return outer;
  }

  /** What a procedure's statements have read counts for the expression that called it. */
  void end(long outer) {
    use(outer);
  }

  /** Ends work whose reads say nothing of the present state. */
  void discard(long outer) {
    seen = outer;
  }

  void use(long stamp) {
    seen = Math.max(seen, stamp);
  }

  /** The newest stamp that the present statement has used. */
  long stamp() {
    return seen;
  }

  /** The present condition has held. */
  void held() {
    whole.confirmedAt = Math.max(whole.confirmedAt, seen);
  }

  boolean confirms() {
    return link.filter(own -> own.commands() == confirmedAt).isPresent();
  }
}
