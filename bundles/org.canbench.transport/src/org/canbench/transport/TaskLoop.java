package org.canbench.transport;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;

/**
 * Lets several tasks wait on one loop. Each has a thread, since it may wait in mid-formula, but
 * only the one that holds the baton runs. A task that waits drives the loop until some task can go
 * on, so their order depends on the events alone, and a simulation stays repeatable.
 */
public final class TaskLoop implements EventLoop {
  private static final long STACK_BYTES = 8 << 20;
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(null, work, "Canbench task", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });

  /** A line of work. The first task is whichever thread uses the loop from outside. */
  public static final class Task {
    private final Semaphore baton = new Semaphore(0);
    private BooleanSupplier condition = () -> true;
    private long deadline = Long.MAX_VALUE;
    private boolean chosen;
    private boolean met;
    private boolean done;

    public boolean isDone() {
      return done;
    }
  }

  private final EventLoop events;
  private final List<Task> waiting = new ArrayList<>();
  private final BooleanSupplier anyReady = this::findReady;
  private Task current = new Task();
  private Task ready;
  private Optional<Throwable> uncaught = Optional.empty();

  public TaskLoop(EventLoop events) {
    this.events = events;
  }

  /** The task that holds the baton. */
  public Task current() {
    return current;
  }

  /**
   * The task begins when the present one next waits. It must handle its own failures, and whoever
   * starts it must wait for its end before leaving the loop.
   */
  public Task start(Runnable work) {
    Task task = admit();
    THREADS.execute(() -> live(task, work));
    return task;
  }

  private void live(Task task, Runnable work) {
    try {
      enter(task);
      work.run();
    } catch (RuntimeException | Error e) {
      uncaught = Optional.of(e);
    } finally {
      leave(task);
    }
  }

  /** A task for a thread that exists already. That thread must enter it, and later leave it. */
  public Task admit() {
    Task task = new Task();
    waiting.add(task);
    return task;
  }

  /** Returns once the calling thread holds the baton. It must leave even if this throws. */
  public void enter(Task task) {
    task.baton.acquireUninterruptibly();
    awaitTurn(task);
  }

  /** Ends the task that holds the baton. */
  public void leave(Task task) {
    task.done = true;
    // That one drives the loop from here on.
    waiting.get(0).baton.release();
  }

  @Override
  public boolean runUntil(BooleanSupplier condition, Duration limit) {
    Task task = current;
    task.condition = condition;
    task.deadline = later(limit);
    task.chosen = false;
    waiting.add(task);
    awaitTurn(task);
    if (uncaught.isPresent()) {
      Throwable cause = uncaught.get();
      uncaught = Optional.empty();
      throw new IllegalStateException(cause);
    }
    return task.met;
  }

  private long later(Duration delay) {
    long now = events.now().toNanos();
    long nanos = Math.max(0, delay.toNanos());
    return nanos > Long.MAX_VALUE - now ? Long.MAX_VALUE : now + nanos;
  }

  private void awaitTurn(Task task) {
    try {
      while (!task.chosen) {
        Task next = choose();
        if (next != task) {
          next.baton.release();
          task.baton.acquireUninterruptibly();
        }
      }
    } finally {
      waiting.remove(task);
      current = task;
    }
  }

  /** Handles events until a task's condition holds, or its time has passed. */
  private Task choose() {
    Task first = waiting.get(0);
    for (Task task : waiting) {
      first = task.deadline < first.deadline ? task : first;
    }
    boolean met = events.runUntil(anyReady, Duration.ofNanos(first.deadline).minus(events.now()));
    Task next = met ? ready : first;
    next.met = met;
    next.chosen = true;
    return next;
  }

  /** The task that has waited longest goes first. */
  private boolean findReady() {
    for (int i = 0; i < waiting.size(); i++) {
      if (waiting.get(i).condition.getAsBoolean()) {
        ready = waiting.get(i);
        return true;
      }
    }
    return false;
  }

  /** Waits without a limit. Something must be under way that makes the condition true. */
  public void await(BooleanSupplier condition) {
    boolean met = false;
    while (!met) {
      met = runUntil(condition, Duration.ofHours(1));
    }
  }

  /**
   * Does work that may block, such as writing a file, while the other tasks go on. Empty if the
   * caller gave up first.
   */
  public <T> Optional<T> offload(BlockingWork<T> work, BooleanSupplier givenUp) throws IOException {
    if (isVirtual()) {
      return Optional.of(work.run());
    }
    FutureTask<T> result = new FutureTask<>(work::run);
    THREADS.execute(result);
    await(() -> result.isDone() || givenUp.getAsBoolean());
    try {
      return result.isDone() ? Optional.of(result.get()) : Optional.empty();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  /** Work on files. It must not touch the loop or its buses. */
  @FunctionalInterface
  public interface BlockingWork<T> {
    T run() throws IOException;
  }

  /** Whether time jumps from event to event, so that nothing happens while a task computes. */
  public boolean isVirtual() {
    return events instanceof VirtualClock;
  }

  @Override
  public Duration now() {
    return events.now();
  }

  @Override
  public Duration eventTime() {
    return events.eventTime();
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    return events.after(delay, action);
  }

  @Override
  public Timer everyPunctually(Duration period, Runnable action) {
    return events.everyPunctually(period, action);
  }

  @Override
  public boolean isOverdue() {
    return events.isOverdue();
  }
}
