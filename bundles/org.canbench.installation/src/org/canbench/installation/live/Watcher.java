package org.canbench.installation.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;
import org.canbench.transport.TaskLoop;

/** Keeps the watches up to date on a connection, with a task for each node. */
public final class Watcher {
  private static final Duration LOOK = Duration.ofMillis(50);

  private final Watches watches;
  private volatile boolean stopped;
  private volatile Optional<String> failure = Optional.empty();

  Watcher(Watches watches) {
    this.watches = watches;
  }

  /**
   * Works as a task of the connection's loop, until it is stopped or a bus breaks.
   *
   * @param paused while it holds, values come only from what the nodes send by themselves
   */
  public void run(
      Connection connection,
      Predicate<Bus> listenOnly,
      BooleanSupplier paused,
      BooleanSupplier allStopped) {
    TaskLoop loop = connection.loop();
    BooleanSupplier over =
        () -> {
          if (!stopped && connection.fault().isPresent()) {
            end(connection.fault().get());
          }
          return stopped || allStopped.getAsBoolean();
        };
    Map<String, NodeWatcher> nodes = new HashMap<>();
    List<TaskLoop.Task> tasks = new ArrayList<>();
    try {
      Bench bench = null;
      List<Watch> list = null;
      while (!over.getAsBoolean()) {
        if (bench != connection.bench() || list != watches.list()) {
          bench = connection.bench();
          list = watches.list();
          Map<Node, List<Watch>> wanted = byNode(list, bench, loop.now());
          nodes.values().removeIf(old -> !old.take(wanted.getOrDefault(old.node(), List.of())));
          tasks.removeIf(TaskLoop.Task::isDone);
          wanted.forEach(
              (node, its) -> {
                if (!nodes.containsKey(node.name())) {
                  NodeWatcher added =
                      new NodeWatcher(node, connection.link(node), watches, this::stop, over);
                  added.take(its);
                  nodes.put(node.name(), added);
                  tasks.add(
                      loop.start(
                          () -> guarded(() -> added.run(listenOnly.test(node.bus()), paused))));
                }
              });
        }
        watches.advanceTo(loop.now());
        loop.runUntil(over, LOOK);
      }
    } finally {
      stopped = true;
      watches.interrupt(loop.now(), failure.orElse("stopped"));
      loop.await(() -> tasks.stream().allMatch(TaskLoop.Task::isDone));
    }
  }

  /** A failure would otherwise be thrown into another task, which may be a run. */
  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      end("a fault in Canbench itself: " + e);
    }
  }

  private Map<Node, List<Watch>> byNode(List<Watch> list, Bench bench, Duration now) {
    Map<Node, List<Watch>> found = new LinkedHashMap<>();
    for (Watch watch : list) {
      try {
        found.computeIfAbsent(Names.node(bench, watch.node()), key -> new ArrayList<>()).add(watch);
      } catch (ValueException e) {
        watches.add(watch, Sample.missing(now, e.getMessage()));
      }
    }
    return found;
  }

  void end(String cause) {
    failure = Optional.of(cause);
    stopped = true;
  }

  void stop() {
    stopped = true;
  }

  boolean isRunning() {
    return !stopped;
  }

  Optional<String> failure() {
    return failure;
  }
}
