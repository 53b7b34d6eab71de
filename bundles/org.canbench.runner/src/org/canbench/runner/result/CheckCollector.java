package org.canbench.runner.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.canbench.device.value.Quantity;

/**
 * Gathers the checks of a running test in bounded memory. When it is full, it drops every second
 * point of the longest series. Failures count as a series of their own, and the smallest and
 * largest value of each series always stay.
 */
public final class CheckCollector {
  private static final int MOST_IN_TEST = 10_000;
  private static final int MOST_IN_RUN = 30_000;
  private static final int LEAST_IN_TEST = 100;

  private record Numbered(long order, Measurement point) {}

  /** The passed or the failed points of one series. */
  private static final class Selection {
    private List<Numbered> points = new ArrayList<>();
    private long count;
    private long stride = 1;
    private Numbered lowest;
    private Numbered highest;

    /** Returns whether the point is kept. */
    boolean add(Numbered next) {
      if (next.point.value() instanceof Quantity number) {
        lowest = lowest == null || compare(number, lowest) < 0 ? next : lowest;
        highest = highest == null || compare(number, highest) > 0 ? next : highest;
      }
      return count++ % stride == 0 && points.add(next);
    }

    /** One line of a procedure can serve checks in different units. */
    private static int compare(Quantity number, Numbered other) {
      Quantity known = other.point.value().quantity();
      return number.unit().isLike(known.unit()) ? number.compareTo(known) : 0;
    }

    /** Returns how many points it has dropped. */
    int thin() {
      List<Numbered> all = points;
      points = new ArrayList<>();
      for (int i = 0; i < all.size(); i += 2) {
        points.add(all.get(i));
      }
      stride *= 2;
      return all.size() - points.size();
    }

    Stream<Numbered> kept() {
      return Stream.concat(points.stream(), Stream.of(lowest, highest).filter(Objects::nonNull));
    }
  }

  private record Both(Selection passed, Selection failed) {
    Stream<Selection> each() {
      return Stream.of(passed, failed);
    }
  }

  private final Map<Checks.Key, Both> series = new HashMap<>();
  private final int most;
  private long added;
  private int size;

  /** Later tests of a run get what the earlier ones have left of the memory. */
  public CheckCollector(List<TestResult> earlier) {
    this(earlier.stream().mapToInt(result -> result.measurements().size()).sum());
  }

  /** {@code used} counts the measurements that the earlier tests keep. */
  public CheckCollector(int used) {
    most = Math.max(LEAST_IN_TEST, Math.min(MOST_IN_TEST, (MOST_IN_RUN - used) / 2));
  }

  public void add(Measurement point) {
    Both both =
        series.computeIfAbsent(
            Checks.Key.of(point), key -> new Both(new Selection(), new Selection()));
    if ((point.passed() ? both.passed : both.failed).add(new Numbered(added++, point))
        && ++size > most) {
      series.values().stream()
          .flatMap(Both::each)
          .filter(selection -> selection.points.size() > 1)
          .max(
              Comparator.comparingInt((Selection selection) -> selection.points.size())
                  .thenComparingLong(selection -> selection.points.get(0).order))
          .ifPresent(longest -> size -= longest.thin());
    }
  }

  public Checks checks() {
    Map<Checks.Key, Checks.Tally> tallies = new HashMap<>();
    series.forEach(
        (key, both) ->
            tallies.put(
                key, new Checks.Tally(both.passed.count + both.failed.count, both.failed.count)));
    Map<Long, Measurement> kept = new TreeMap<>();
    series.values().stream()
        .flatMap(Both::each)
        .flatMap(Selection::kept)
        .forEach(numbered -> kept.put(numbered.order, numbered.point));
    return new Checks(List.copyOf(kept.values()), Map.copyOf(tallies));
  }
}
