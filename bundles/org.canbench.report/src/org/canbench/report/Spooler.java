package org.canbench.report;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.canbench.runner.engine.OwnFaults;

/**
 * Does a run's output on a thread of its own, in order, so that a stalled reader or disk cannot
 * keep the run from its guards and its safe state.
 */
final class Spooler implements AutoCloseable {
  private static final long CAPACITY = 2 << 20;
  private static final int JOB_OVERHEAD = 100;
  private static final long POLL_MILLIS = 20;

  /** One piece of output. */
  @FunctionalInterface
  interface Job {
    void run() throws IOException;
  }

  private record Queued(Job job, int bytes) {}

  private final Deque<Queued> queue = new ArrayDeque<>();
  private final BooleanSupplier mayHold;
  private final Job whenIdle;
  private Optional<IOException> failure = Optional.empty();
  private long queuedBytes;
  private boolean closed;

  /**
   * Starts the thread.
   *
   * @param mayHold whether a full queue may hold the caller up, which is so only without hardware
   * @param whenIdle runs whenever the queue has been worked off, to flush
   */
  Spooler(String name, BooleanSupplier mayHold, Job whenIdle) {
    this.mayHold = mayHold;
    this.whenIdle = whenIdle;
    Thread thread = new Thread(this::work, "Canbench " + name);
    thread.setDaemon(true);
    thread.start();
  }

  /** False if the job was dropped, because too much is waiting. */
  synchronized boolean offer(int bytes, Job job) {
    while (queuedBytes > CAPACITY && mayHold.getAsBoolean()) {
      pause();
    }
    // With hardware there is more room, since what does not fit is lost.
    if (queuedBytes > 4 * CAPACITY) {
      return false;
    }
    add(bytes, job);
    return true;
  }

  /** For the few lines that must not be lost. It never waits. */
  synchronized void add(int bytes, Job job) {
    queue.add(new Queued(job, bytes + JOB_OVERHEAD));
    queuedBytes += bytes + JOB_OVERHEAD;
    if (queue.size() == 1) {
      notifyAll();
    }
  }

  private void pause() {
    try {
      wait(POLL_MILLIS);
    } catch (InterruptedException e) {
      // Nothing of ours interrupts a thread, and each caller has a condition of its own to end on.
    }
  }

  private synchronized Optional<Queued> next() {
    while (queue.isEmpty() && !closed) {
      pause();
    }
    return Optional.ofNullable(queue.peek());
  }

  private void work() {
    for (Optional<Queued> next = next(); next.isPresent(); next = next()) {
      attempt(next.get().job);
      if (isLast()) {
        attempt(whenIdle);
      }
      done(next.get());
    }
  }

  /** After a failure, the rest is only taken off the queue. */
  private void attempt(Job job) {
    try {
      if (failure().isEmpty()) {
        job.run();
      }
    } catch (IOException e) {
      fail(e);
    } catch (RuntimeException | Error e) {
      fail(new IOException(OwnFaults.describe(e)));
    }
  }

  private synchronized boolean isLast() {
    return queue.size() == 1;
  }

  private synchronized void done(Queued job) {
    queue.remove();
    queuedBytes -= job.bytes;
    if (queue.isEmpty()) {
      notifyAll();
    }
  }

  synchronized void fail(IOException cause) {
    failure = failure.or(() -> Optional.of(cause));
  }

  synchronized Optional<IOException> failure() {
    return failure;
  }

  /** Returns false if the time passed before everything was written. */
  synchronized boolean drain(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    while (!queue.isEmpty() && end - System.nanoTime() > 0) {
      pause();
    }
    return queue.isEmpty();
  }

  /** What is queued is still written. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
