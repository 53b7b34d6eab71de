package org.canbench.connection;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Finds the period at which a frame comes, from the times of its arrivals. */
final class Pace {
  private static final int INTERVALS = 8;
  private static final int LONGEST_PATTERN = 4;

  /**
   * Frames that are closer count as one: doubles, bursts, and what an adapter hands over at once.
   */
  private static final long GRAIN = Duration.ofMillis(10).toNanos();

  /** The newest is last. */
  private final long[] intervals = new long[INTERVALS];

  private int count;
  private OptionalLong last = OptionalLong.empty();
  private Optional<Duration> period = Optional.empty();
  private boolean periodIsCurrent = true;

  /**
   * {@code prompt} is when we last sent something that the frame may answer, if since the one
   * before.
   */
  void add(Duration time, Optional<Duration> prompt) {
    long interval = time.toNanos() - last.orElse(time.toNanos() - GRAIN);
    if (interval < GRAIN) {
      return;
    }
    boolean answers = prompt.filter(sent -> time.minus(sent).toNanos() <= interval / 4).isPresent();
    if (last.isPresent() && !answers) {
      System.arraycopy(intervals, 1, intervals, 0, INTERVALS - 1);
      intervals[INTERVALS - 1] = interval;
      count = Math.min(count + 1, INTERVALS);
      periodIsCurrent = false;
    }
    last = OptionalLong.of(time.toNanos());
  }

  void forget() {
    count = 0;
    last = OptionalLong.empty();
    periodIsCurrent = false;
  }

  /** Empty unless the frame comes regularly. */
  Optional<Duration> period() {
    if (!periodIsCurrent) {
      long[] recent = Arrays.copyOfRange(intervals, INTERVALS - count, INTERVALS);
      period = count < 2 ? Optional.empty() : periodOf(recent).map(Duration::ofNanos);
      periodIsCurrent = true;
    }
    return period;
  }

  /** The median if most gaps are near it, but the longest gap of a quick or a repeating pattern. */
  private static Optional<Long> periodOf(long[] recent) {
    long[] sorted = Arrays.stream(recent).sorted().toArray();
    long median = sorted[sorted.length / 2];
    long longest = sorted[sorted.length - 1];
    long near = Arrays.stream(recent).filter(time -> Math.abs(time - median) <= median / 2).count();
    if (near < recent.length
        && (longest <= 3 * GRAIN
            || IntStream.rangeClosed(2, LONGEST_PATTERN)
                .anyMatch(length -> repeats(recent, length)))) {
      return Optional.of(longest);
    }
    return Optional.of(median).filter(any -> 4 * near >= 3L * recent.length);
  }

  private static boolean repeats(long[] recent, int length) {
    return recent.length >= 2 * length
        && IntStream.range(length, recent.length)
            .allMatch(i -> Math.abs(recent[i] - recent[i - length]) <= recent[i] / 5);
  }
}
