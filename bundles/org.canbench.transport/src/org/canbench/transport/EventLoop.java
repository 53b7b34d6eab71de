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

  default void runFor(Duration time) {
    runUntil(() -> false, time);
  }
}
