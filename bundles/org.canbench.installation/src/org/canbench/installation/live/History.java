package org.canbench.installation.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** The last ten minutes of one watch. Each step keeps its extremes, so that no spike is lost. */
public final class History {
  private static final long STEP_NANOS = Duration.ofMillis(50).toNanos();
  private static final int STEPS = 12_000;

  /** The values in one column of a chart. They are NaN where the value was missing. */
  public record Column(int index, double lowest, double highest, double last) {}

  private record Step(long number, double lowest, double highest, double last) {
    /** A gap hides none of the values beside it. */
    Step then(Step later) {
      return new Step(
          number,
          Double.isNaN(lowest) || later.lowest < lowest ? later.lowest : lowest,
          Double.isNaN(highest) || later.highest > highest ? later.highest : highest,
          later.last);
    }
  }

  private final Deque<Step> steps = new ArrayDeque<>();

  synchronized void add(Duration time, double value) {
    Step step = new Step(time.toNanos() / STEP_NANOS, value, value, value);
    boolean same = !steps.isEmpty() && steps.getLast().number >= step.number;
    steps.add(same ? steps.removeLast().then(step) : step);
    while (steps.getFirst().number < step.number - STEPS) {
      steps.removeFirst();
    }
  }

  /** Those of {@code width} columns that have values, oldest first. */
  public synchronized List<Column> columns(Duration end, Duration span, int width) {
    long start = end.minus(span).toNanos();
    Deque<Step> merged = new ArrayDeque<>();
    for (Iterator<Step> back = steps.descendingIterator(); back.hasNext(); ) {
      Step step = back.next();
      long offset = Math.min(step.number * STEP_NANOS - start, span.toNanos() - 1);
      Step placed =
          new Step(
              Math.max(0, offset) * width / span.toNanos(), step.lowest, step.highest, step.last);
      boolean same = !merged.isEmpty() && merged.getFirst().number == placed.number;
      merged.addFirst(same ? placed.then(merged.removeFirst()) : placed);
      if (offset <= 0) {
        break;
      }
    }
    return merged.stream()
        .map(step -> new Column((int) step.number, step.lowest, step.highest, step.last))
        .toList();
  }
}
