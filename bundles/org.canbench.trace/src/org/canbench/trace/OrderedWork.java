package org.canbench.trace;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Jobs that run on all cores, and whose results are taken in order. One thread adds and takes. It
 * does jobs itself rather than wait, so a busy pool cannot hold it up.
 */
public final class OrderedWork<T> {
  private static final int MOST = 4 * Math.min(4, Runtime.getRuntime().availableProcessors());

  private static final class Job<T> implements Runnable {
    final CompletableFuture<T> result = new CompletableFuture<>();
    private final AtomicBoolean begun = new AtomicBoolean();
    private final Supplier<T> work;

    Job(Supplier<T> work) {
      this.work = work;
    }

    @Override
    public void run() {
      if (!begun.getAndSet(true)) {
        result.completeAsync(work, Runnable::run);
      }
    }
  }

  private final Deque<Job<T>> jobs = new ArrayDeque<>();

  public void add(Supplier<T> work) {
    Job<T> job = new Job<>(work);
    jobs.add(job);
    ForkJoinPool.commonPool().execute(job);
  }

  public boolean isEmpty() {
    return jobs.isEmpty();
  }

  /** Whether there are enough jobs to keep the cores busy. */
  public boolean isFull() {
    return jobs.size() >= MOST;
  }

  /** The result of the oldest job. */
  public T take() {
    CompletableFuture<T> oldest = jobs.element().result;
    for (Iterator<Job<T>> waiting = jobs.iterator(); !oldest.isDone() && waiting.hasNext(); ) {
      waiting.next().run();
    }
    jobs.remove();
    return oldest.join();
  }
}
