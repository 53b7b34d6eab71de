package org.canbench.transport;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A scheduler that its owner drives: timers run and frames arrive only inside its methods. */
public interface EventLoop extends Scheduler {
  /**
   * Handles events one at a time until the condition holds.
   *
   * @return false if the limit passed first
   */
  boolean runUntil(BooleanSupplier condition, Duration limit);

  /** Whether a punctual timer is due, so that an owner that computes should let it run. */
  default boolean isOverdue() {
    return false;
  }

  default void runFor(Duration time) {
    runUntil(() -> false, time);
  }
}
