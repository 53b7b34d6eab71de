package org.canbench.transport;

import java.time.Duration;

/** Monotonic time, and work that is due later. */
public interface Scheduler {
  /** Time since an arbitrary start. */
  Duration now();

  /** When the event that is being handled happened. A busy loop handles it later than that. */
  default Duration eventTime() {
    return now();
  }

  Timer after(Duration delay, Runnable action);

  /** Repeats an action, first after one period. */
  default Timer every(Duration period, Runnable action) {
    return new RepeatingTimer(this, period, action);
  }

  /** The same for an action whose jitter matters. In real time, that costs processor time. */
  default Timer everyPunctually(Duration period, Runnable action) {
    return every(period, action);
  }
}
