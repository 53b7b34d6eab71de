package org.canbench.transport;

import java.util.NavigableMap;
import java.util.TreeMap;

/** Work in the order of its times. What is due at one time keeps the order of its adding. */
final class Agenda {
  private record Due(long nanos, long order) implements Comparable<Due> {
    @Override
    public int compareTo(Due other) {
      return nanos != other.nanos
          ? Long.compare(nanos, other.nanos)
          : Long.compare(order, other.order);
    }
  }

  private final NavigableMap<Due, Runnable> work = new TreeMap<>();
  private long added;

  Timer add(long nanos, Runnable action) {
    Due due = new Due(nanos, added++);
    work.put(due, action);
    return () -> work.remove(due);
  }

  /** The largest number if there is nothing to do. */
  long nextDue() {
    return work.isEmpty() ? Long.MAX_VALUE : work.firstKey().nanos();
  }

  void runNext() {
    work.pollFirstEntry().getValue().run();
  }
}
