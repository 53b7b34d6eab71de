package org.canbench.runner;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.canbench.lang.value.Quantity;
import org.canbench.transport.EventLoop;

/** All waiting goes through here, so that cancelling and time limits hold everywhere. */
final class Pacer {
  private static final int STEPS_WITHOUT_WAITING = 10_000_000;

  private final EventLoop loop;
  private final BooleanSupplier cancelled;
  private final Duration start;
  private Optional<Duration> limit = Optional.empty();
  private Duration lastStep = Duration.ZERO;
  private int steps;

  Pacer(EventLoop loop, BooleanSupplier cancelled) {
    this.loop = loop;
    this.cancelled = cancelled;
    start = loop.now();
  }

  void limitTo(Duration time) {
    limit = Optional.of(time);
  }

  Duration elapsed() {
    return loop.now().minus(start);
  }

  /** Called before each statement. */
  void step() {
    requireRunning();
    if (!loop.now().equals(lastStep)) {
      lastStep = loop.now();
      steps = 0;
    } else if (++steps > STEPS_WITHOUT_WAITING) {
      throw new TestEnded(
          Verdict.ERROR,
          "ten million statements ran without a wait or a frame; is this loop endless?");
    }
  }

  /** Returns false if the time passed first. */
  boolean waitUntil(BooleanSupplier condition, Duration time) {
    Duration allowed =
        limit
            .map(total -> total.minus(elapsed()))
            .filter(left -> left.compareTo(time) < 0)
            .orElse(time);
    loop.runUntil(() -> condition.getAsBoolean() || cancelled.getAsBoolean(), allowed);
    if (condition.getAsBoolean()) {
      return true;
    }
    requireRunning();
    return false;
  }

  private void requireRunning() {
    if (cancelled.getAsBoolean()) {
      throw new TestEnded(Verdict.INTERRUPTED, "interrupted");
    }
    if (limit.isPresent() && elapsed().compareTo(limit.get()) >= 0) {
      throw new TestEnded(
          Verdict.FAILED, "the time limit of " + Quantity.of(limit.get()) + " has passed");
    }
  }
}
