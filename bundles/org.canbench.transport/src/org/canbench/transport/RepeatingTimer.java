package org.canbench.transport;

import java.time.Duration;

/** Counts from the due times, so that a late turn does not shift the later ones. */
final class RepeatingTimer implements Timer {
  private final Scheduler scheduler;
  private final Duration period;
  private final Runnable action;
  private Duration due;
  private Timer next;

  RepeatingTimer(Scheduler scheduler, Duration period, Runnable action) {
    if (period.isNegative() || period.isZero()) {
      throw new IllegalArgumentException("a period must be longer than zero");
    }
    this.scheduler = scheduler;
    this.period = period;
    this.action = action;
    due = scheduler.now();
    arm();
  }

  private void arm() {
    due = due.plus(period);
    Duration behind = scheduler.now().minus(due);
    if (!behind.isNegative()) {
      // After a stall in real time, the missed turns must not come as a burst.
      due = due.plus(period.multipliedBy(behind.plus(period.dividedBy(2)).dividedBy(period) + 1));
    }
    next =
        scheduler.after(
            due.minus(scheduler.now()),
            () -> {
              arm();
              action.run();
            });
  }

  Duration period() {
    return period;
  }

  Duration due() {
    return due;
  }

  @Override
  public void cancel() {
    next.cancel();
  }
}
