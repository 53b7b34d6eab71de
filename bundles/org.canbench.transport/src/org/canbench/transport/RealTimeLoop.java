package org.canbench.transport;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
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

  /** The system wakes a thread late, so the last stretch before a punctual timer is spent awake. */
  private static final long AWAKE = 250_000;

  private static final int AWAKE_PARTS = 10;

  /** Being woken this late shows a busy system, which puts a thread last that stays awake. */
  private static final long OVERSLEPT = Duration.ofMillis(1).toNanos();

  private static final long BUSY_TIME = Duration.ofMillis(200).toNanos();

  /** Windows wakes threads only at whole milliseconds. */
  private static final long LEAST_AWAKE =
      System.getProperty("os.name").startsWith("Windows") ? Duration.ofMillis(2).toNanos() : 0;

  private record Posted(long nanos, Runnable action) {}

  private final Agenda agenda = new Agenda();
  private final Queue<Posted> inbox = new ConcurrentLinkedQueue<>();
  private final List<RepeatingTimer> punctual = new ArrayList<>();
  private final long origin;
  private final Instant epoch;
  private volatile Thread sleeper;
  private long busyUntil;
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

  @Override
  public Timer everyPunctually(Duration period, Runnable action) {
    RepeatingTimer timer = new RepeatingTimer(this, period, action);
    punctual.add(timer);
    return () -> {
      timer.cancel();
      punctual.remove(timer);
    };
  }

  /** When to be awake for the next punctual timer. */
  private long wakeTime(long now) {
    long most = now < busyUntil ? 0 : AWAKE;
    long next = Long.MAX_VALUE;
    for (RepeatingTimer timer : punctual) {
      long early = Math.max(LEAST_AWAKE, Math.min(most, timer.period().toNanos() / AWAKE_PARTS));
      next = Math.min(next, timer.due().toNanos() - early);
    }
    return next;
  }

  @Override
  public boolean isOverdue() {
    for (int i = 0; i < punctual.size(); i++) {
      if (punctual.get(i).due().toNanos() <= nanos()) {
        return true;
      }
    }
    return false;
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
        long next = Math.min(due, deadline);
        long wake = wakeTime(now);
        if (now < wake) {
          sleep(Math.min(Math.min(next, wake) - now, LONGEST_SLEEP));
        } else {
          spinUntil(next);
        }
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

  private void spinUntil(long time) {
    while (nanos() < time && inbox.isEmpty()) {
      Thread.onSpinWait();
    }
  }

  private void sleep(long nanos) {
    sleeper = Thread.currentThread();
    if (inbox.isEmpty()) {
      long end = nanos() + nanos;
      LockSupport.parkNanos(nanos);
      busyUntil = nanos() - end > OVERSLEPT ? nanos() + BUSY_TIME : busyUntil;
    }
    sleeper = null;
  }
}
