package org.canbench.transport;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A loop on the machine's monotonic clock, to which other threads can post. */
public final class RealTimeLoop implements EventLoop {
  /** A condition that another thread changes, such as a cancellation, is looked at this often. */
  private static final long LONGEST_SLEEP = Duration.ofMillis(20).toNanos();

  private record Posted(long nanos, Runnable action) {}

  private final Agenda agenda = new Agenda();
  private final Queue<Posted> inbox = new ConcurrentLinkedQueue<>();
  private final long origin;
  private final Instant epoch;
  private volatile Thread sleeper;
  private Optional<Posted> handling = Optional.empty();

  public RealTimeLoop(Duration start) {
    epoch = Instant.now().minus(start);
    origin = System.nanoTime() - start.toNanos();
  }

  /** The calendar time at which {@link #now} was zero. */
  public Instant epoch() {
    return epoch;
  }

  /** May be called from any thread. */
  @Override
  public Duration now() {
    return Duration.ofNanos(nanos());
  }

  @Override
  public Duration eventTime() {
    return handling.isPresent() ? Duration.ofNanos(handling.get().nanos()) : now();
  }

  private long nanos() {
    return System.nanoTime() - origin;
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    return agenda.add(nanos() + Math.max(0, delay.toNanos()), action);
  }

  /** Hands work to the loop's thread, from any thread. Nothing else comes between these actions. */
  public synchronized void post(List<Runnable> actions) {
    long now = nanos();
    actions.forEach(action -> inbox.add(new Posted(now, action)));
    if (!actions.isEmpty()) {
      LockSupport.unpark(sleeper);
    }
  }

  /**
   * Events run in the order in which they happened: an answer in time beats its time-out, however
   * late we look.
   */
  @Override
  public boolean runUntil(BooleanSupplier condition, Duration limit) {
    long deadline = nanos() + Math.max(0, limit.toNanos());
    while (!condition.getAsBoolean()) {
      long now = nanos();
      Posted posted = inbox.peek();
      long due = agenda.nextDue();
      if (posted != null && posted.nanos() <= Math.min(due, deadline)) {
        handle(inbox.remove());
      } else if (due <= Math.min(now, deadline)) {
        agenda.runNext();
      } else if (now >= deadline) {
        return false;
      } else {
        sleep(Math.min(Math.min(due, deadline) - now, LONGEST_SLEEP));
      }
    }
    return true;
  }

  private void handle(Posted posted) {
    handling = Optional.of(posted);
    try {
      posted.action().run();
    } finally {
      handling = Optional.empty();
    }
  }

  private void sleep(long nanos) {
    sleeper = Thread.currentThread();
    if (inbox.isEmpty()) {
      LockSupport.parkNanos(nanos);
    }
    sleeper = null;
  }
}
