package org.canbench.instruments.drive;

import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.Scheduler;

/** A condition that counts only once it has lasted, such as a position within its window. */
final class Dwell {
  private final Scheduler scheduler;
  private Optional<Duration> since = Optional.empty();

  Dwell(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  void restart() {
    since = Optional.empty();
  }

  boolean lasted(boolean condition, double seconds) {
    since = condition ? since.or(() -> Optional.of(scheduler.now())) : Optional.empty();
    return since.isPresent() && scheduler.now().minus(since.get()).toNanos() >= seconds * 1e9;
  }
}
