package org.canbench.transport;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Time that jumps from event to event. Simultaneous events keep the order of their scheduling. */
public final class VirtualClock implements EventLoop {
  private final Agenda agenda = new Agenda();
  private long nanos;

  public VirtualClock() {
    this(Duration.ZERO);
  }

  public VirtualClock(Duration start) {
    nanos = start.toNanos();
  }

  @Override
  public Duration now() {
    return Duration.ofNanos(nanos);
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    return agenda.add(in(delay), action);
  }

  /** How long it is until the next event, or else the limit. */
  public Duration idleTime(Duration limit) {
    return Duration.ofNanos(Math.min(agenda.nextDue() - nanos, limit.toNanos()));
  }

  @Override
  public boolean runUntil(BooleanSupplier condition, Duration limit) {
    long deadline = in(limit);
    while (!condition.getAsBoolean()) {
      if (agenda.nextDue() > deadline) {
        nanos = deadline;
        return false;
      }
      nanos = agenda.nextDue();
      agenda.runNext();
    }
    return true;
  }

  private long in(Duration delay) {
    return Math.addExact(nanos, Math.max(0, delay.toNanos()));
  }
}
