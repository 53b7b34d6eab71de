package org.canbench.transport;

import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** Time that jumps from event to event. Simultaneous events keep the order of their scheduling. */
public final class VirtualClock implements EventLoop {
  private record Due(long nanos, long order) implements Comparable<Due> {
    @Override
    public int compareTo(Due other) {
      return nanos != other.nanos
          ? Long.compare(nanos, other.nanos)
          : Long.compare(order, other.order);
    }
  }

  private final NavigableMap<Due, Runnable> events = new TreeMap<>();
  private long nanos;
  private long scheduled;

  public VirtualClock() {
    this(Duration.ZERO);
  }

  public VirtualClock(Duration start) {
    nanos = start.toNanos();
  }

  @Override
  public Duration now() {
    return Duration.ofNanos(nanos);
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    Due due = new Due(in(delay), scheduled++);
    events.put(due, action);
    return () -> events.remove(due);
  }

  @Override
  public boolean runUntil(BooleanSupplier condition, Duration limit) {
    long deadline = in(limit);
    while (!condition.getAsBoolean()) {
      if (events.isEmpty() || events.firstKey().nanos() > deadline) {
        nanos = deadline;
        return false;
      }
      Map.Entry<Due, Runnable> next = events.pollFirstEntry();
      nanos = next.getKey().nanos();
      next.getValue().run();
    }
    return true;
  }

  private long in(Duration delay) {
    return Math.addExact(nanos, Math.max(0, delay.toNanos()));
  }
}
