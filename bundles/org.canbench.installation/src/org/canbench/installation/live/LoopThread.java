package org.canbench.installation.live;

import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.canbench.connection.Connection;
import org.canbench.transport.BusException;
import org.canbench.transport.EventLoop;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.TaskLoop;

/**
 * Keeps a connection's loop going, and lets other threads work on it. A simulation keeps the pace
 * of the wall clock, except while such a thread is at work.
 */
final class LoopThread {
  private static final Duration SLICE = Duration.ofMillis(20);

  private final Connection connection;
  private final TaskLoop loop;
  private final EventLoop events;
  private final Consumer<Throwable> faults;
  private final Queue<Runnable> posted = new ConcurrentLinkedQueue<>();
  private final Thread thread;
  private int tasks;
  private volatile int visitors;
  private volatile boolean closing;
  private long due = System.nanoTime();

  /** {@code tick} runs on the loop fifty times a second. */
  LoopThread(Connection connection, EventLoop events, Runnable tick, Consumer<Throwable> faults) {
    this.connection = connection;
    this.events = events;
    this.faults = faults;
    loop = connection.loop();
    thread = new Thread(() -> drive(tick), "Canbench connection");
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** Never blocks. The action must not wait. False if the connection is closed. */
  synchronized boolean post(Runnable action) {
    if (!closing) {
      posted.add(action);
      if (events instanceof RealTimeLoop realTime) {
        realTime.post(List.of(() -> {}));
      } else {
        LockSupport.unpark(thread);
      }
    }
    return !closing;
  }

  /** To be called on the loop. The task must end once the connection is closing. */
  void startTask(Runnable work) {
    tasks++;
    loop.start(
        () -> {
          try {
            work.run();
          } catch (RuntimeException | Error e) {
            faults.accept(e);
          } finally {
            tasks--;
          }
        });
  }

  /** Makes the calling thread a task of the loop, until it runs the result. */
  Runnable enter() throws BusException {
    CompletableFuture<TaskLoop.Task> admitted = new CompletableFuture<>();
    if (!post(
        () -> {
          visitors++;
          admitted.complete(loop.admit());
        })) {
      throw new BusException(LiveConnection.CLOSED);
    }
    TaskLoop.Task task = admitted.join();
    try {
      loop.enter(task);
    } catch (RuntimeException | Error e) {
      faults.accept(e);
    }
    return () -> {
      visitors--;
      loop.leave(task);
    };
  }

  private void drive(Runnable tick) {
    while (!closing || !posted.isEmpty() || visitors + tasks > 0) {
      try {
        while (!posted.isEmpty()) {
          posted.remove().run();
        }
        Duration before = loop.now();
        loop.runUntil(() -> !posted.isEmpty(), SLICE);
        tick.run();
        if (loop.isVirtual() && visitors == 0) {
          keepPace(loop.now().minus(before));
        }
      } catch (RuntimeException | Error e) {
        faults.accept(e);
      }
    }
    connection.close();
  }

  private void keepPace(Duration simulated) {
    due = Math.max(due, System.nanoTime() - SLICE.toNanos()) + simulated.toNanos();
    while (posted.isEmpty() && !closing && due > System.nanoTime()) {
      LockSupport.parkNanos(due - System.nanoTime());
    }
    due = Math.min(due, System.nanoTime() + SLICE.toNanos());
  }

  /** Returns once all tasks have ended and the buses are closed. */
  void close(Runnable stopTasks) {
    synchronized (this) {
      stopTasks.run();
      closing = true;
    }
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
