package org.canbench.runner;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.device.value.Quantity;
import org.canbench.transport.EventLoop;
import org.canbench.transport.VirtualClock;

/**
 * All waiting goes through here, so that cancelling, time limits and bus faults take effect
 * everywhere.
 */
final class Pacer {
  private static final int STEPS_WITHOUT_WAITING = 10_000_000;
  private static final int STEPS_BETWEEN_LOOKS = 1000;

  private static final Duration IDLE_TIME = Duration.ofMillis(10);

  private final EventLoop loop;
  private final BooleanSupplier cancelled;
  private final Supplier<Optional<String>> busFault;
  private final Duration start;
  private Optional<Duration> limit = Optional.empty();

  private int steps;

  Pacer(EventLoop loop, BooleanSupplier cancelled, Supplier<Optional<String>> busFault) {
    this.busFault = busFault;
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

  /** The time of the trace. */
  Duration now() {
    return loop.now();
  }

  /** A moment of waiting for a person, which does not count towards the time limit. */
  void idle(Runnable inRealTime) {
    requireRunning();
    steps = 0;
    if (loop instanceof VirtualClock) {
      LockSupport.parkNanos(IDLE_TIME.toNanos());
      return;
    }
    Duration before = loop.now();
    Optional<Duration> suspended = limit;
    limit = Optional.empty();
    loop.runFor(IDLE_TIME);
    inRealTime.run();
    limit = suspended.map(total -> total.plus(loop.now().minus(before)));
  }

  /** Called before each statement. */
  void step() {
    requireRunning();
    if (++steps % STEPS_BETWEEN_LOOKS == 0) {
      // In real time, keep-alives fall due while a sequence computes.
      loop.runFor(Duration.ZERO);
    }
    if (steps > STEPS_WITHOUT_WAITING) {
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
    Duration before = loop.now();
    loop.runUntil(
        () -> condition.getAsBoolean() || cancelled.getAsBoolean() || busFault.get().isPresent(),
        allowed);
    steps = loop.now().equals(before) ? steps : 0;
    if (condition.getAsBoolean()) {
      return true;
    }
    requireRunning();
    return false;
  }

  /** Whether the test has been cancelled, or is out of time. */
  boolean isOver() {
    return cancelled.getAsBoolean()
        || limit.filter(total -> elapsed().compareTo(total) >= 0).isPresent();
  }

  private void requireRunning() {
    busFault
        .get()
        .ifPresent(
            cause -> {
              throw new TestEnded(Verdict.DEVICE_ERROR, cause);
            });
    if (cancelled.getAsBoolean()) {
      throw new TestEnded(Verdict.INTERRUPTED, "interrupted");
    }
    if (limit.isPresent() && elapsed().compareTo(limit.get()) >= 0) {
      throw new TestEnded(
          Verdict.FAILED, "the time limit of " + Quantity.of(limit.get()) + " has passed");
    }
  }
}
