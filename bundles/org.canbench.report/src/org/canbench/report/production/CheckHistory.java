package org.canbench.report.production;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** All samples of one check, in arrays, since a line can have millions. */
final class CheckHistory {
  /**
   * Samples are comparable if they agree in all of this.
   *
   * @param variant counts the checks of the same name with other limits that came before in the run
   */
  record Key(TestName test, String name, List<Sample.Point> sweep, String unit, int variant) {
    String at() {
      return sweep.stream().map(Sample.Point::toString).collect(Collectors.joining(", "));
    }

    String numberedName() {
      return name + (variant == 0 ? "" : " (" + (variant + 1) + ")");
    }

    String label() {
      return numberedName() + (sweep.isEmpty() ? "" : " at " + at());
    }
  }

  private static final int NUMBERS = 3;

  private final BitSet failed = new BitSet();
  private int[] runs = new int[4];
  private double[] numbers = new double[NUMBERS * runs.length];
  private int size;
  private long firstPlace = Long.MAX_VALUE;

  /** {@code run} is the number of the run's folder, and {@code position} counts its checks. */
  synchronized void add(int run, int position, Sample sample) {
    if (size == runs.length) {
      runs = Arrays.copyOf(runs, 2 * size);
      numbers = Arrays.copyOf(numbers, 2 * NUMBERS * size);
    }
    runs[size] = run;
    numbers[NUMBERS * size] = sample.value();
    numbers[NUMBERS * size + 1] = sample.low();
    numbers[NUMBERS * size + 2] = sample.high();
    failed.set(size++, !sample.passed());
    firstPlace = Math.min(firstPlace, (long) run << 32 | position);
  }

  /** For listing the checks as the sequence has them. */
  long firstPlace() {
    return firstPlace;
  }

  /** {@code ranks} gives each run its place in time, or -1 if it is left out. */
  Course inOrder(int[] ranks) {
    long[] order = new long[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (ranks[runs[i]] >= 0) {
        order[count++] = (long) ranks[runs[i]] << 32 | i;
      }
    }
    Arrays.sort(order, 0, count);
    Course course =
        new Course(
            new int[count], new double[count], new double[count], new double[count], new BitSet());
    for (int i = 0; i < count; i++) {
      int from = (int) order[i];
      course.runs()[i] = (int) (order[i] >> 32);
      course.values()[i] = numbers[NUMBERS * from];
      course.lows()[i] = numbers[NUMBERS * from + 1];
      course.highs()[i] = numbers[NUMBERS * from + 2];
      course.failed().set(i, failed.get(from));
    }
    return course;
  }

  /** The samples from old to new. {@code runs} has the place of each one's run in time. */
  record Course(int[] runs, double[] values, double[] lows, double[] highs, BitSet failed) {
    int size() {
      return runs.length;
    }
  }
}
