package org.canbench.report.production;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One check's values from run to run, between its limits, with their histogram at the side. */
final class RunChart {
  private static final int LEFT = 90;
  private static final int RIGHT = 800;
  private static final int TOP = 8;
  private static final int BOTTOM = 168;
  private static final int BIN = 5;
  private static final int DENSE = 500;

  private final CheckStatistics check;
  private final CheckHistory.Course course;
  private final List<RecordedRun> runs;
  private final double lowest;
  private final double highest;
  private final Svg svg;

  RunChart(CheckStatistics check, List<RecordedRun> runs) {
    this.check = check;
    this.runs = runs;
    course = check.course();
    DoubleSummaryStatistics range =
        Stream.of(course.values(), course.lows(), course.highs())
            .flatMapToDouble(DoubleStream::of)
            .filter(Double::isFinite)
            .summaryStatistics();
    lowest = range.getMin();
    highest = range.getMax();
    svg = new Svg(BOTTOM + 24, "Values of " + check.key().label() + " from run to run");
  }

  String svg() {
    svg.path("frame", "M" + LEFT + " " + TOP + "H" + RIGHT + "V" + BOTTOM + "H" + LEFT + "Z");
    svg.after(LEFT, BOTTOM + 12, Production.TIME.format(runs.get(0).started()));
    svg.before(RIGHT, BOTTOM + 12, Production.TIME.format(runs.get(runs.size() - 1).started()));
    labels();
    limit(course.lows());
    limit(course.highs());
    svg.path(course.size() > DENSE ? "value dense" : "value", dots(false));
    svg.path("failed", dots(true));
    if (Math.abs(check.drift()) > 0) {
      trend();
    }
    histogram();
    return svg.toString();
  }

  private int x(int run) {
    return runs.size() == 1
        ? (LEFT + RIGHT) / 2
        : LEFT + 6 + (int) ((long) (RIGHT - LEFT - 12) * run / (runs.size() - 1));
  }

  private int y(double value) {
    double share = highest > lowest ? (value - lowest) / (highest - lowest) : 0.5;
    return BOTTOM - 8 - (int) Math.round((BOTTOM - TOP - 16) * Math.max(0, Math.min(1, share)));
  }

  /** The limits come first, and then what has room beside them. */
  private void labels() {
    BitSet taken = new BitSet();
    for (double value : new double[] {check.low(), check.high(), lowest, highest, check.mean()}) {
      if (Double.isFinite(value) && !taken.get(y(value))) {
        svg.before(LEFT - 6, y(value), Figures.rounded(value, 6));
        taken.set(y(value) - 12, y(value) + 13);
      }
    }
  }

  private void limit(double[] limits) {
    StringBuilder steps = new StringBuilder();
    int lastX = -1;
    for (int i = 0; i < limits.length; i++) {
      int x = x(course.runs()[i]);
      if (Double.isFinite(limits[i]) && steps.isEmpty()) {
        steps.append("M" + LEFT + " " + y(limits[i]));
      } else if (Double.isFinite(limits[i]) && x > lastX && limits[i] != limits[i - 1]) {
        steps.append("H" + x + "V" + y(limits[i]));
        lastX = x;
      }
    }
    svg.path("limit", steps.isEmpty() ? steps : steps.append("H" + RIGHT));
  }

  /** Dots that cover each other are drawn as one stroke, so the page stays small for any count. */
  private StringBuilder dots(boolean failed) {
    int grain = course.size() > DENSE ? 2 : 1;
    int rows = BOTTOM / grain + 2;
    BitSet pixels = new BitSet();
    for (int i = 0; i < course.size(); i++) {
      if (course.failed().get(i) == failed && Double.isFinite(course.values()[i])) {
        pixels.set(x(course.runs()[i]) / grain * rows + y(course.values()[i]) / grain);
      }
    }
    StringBuilder steps = new StringBuilder();
    for (int from = pixels.nextSetBit(0); from >= 0; ) {
      int end = pixels.nextClearBit(from);
      steps.append('M').append(from / rows * grain).append(' ').append(from % rows * grain);
      // Some browsers draw nothing for a stroke without length.
      steps.append('v').append((end - from - 1) * grain).append(".1");
      from = pixels.nextSetBit(end);
    }
    return steps;
  }

  private void trend() {
    double centre =
        IntStream.range(0, course.size())
            .filter(i -> Double.isFinite(course.values()[i]))
            .map(i -> course.runs()[i])
            .average()
            .orElseThrow();
    StringBuilder steps = new StringBuilder();
    for (int run : new int[] {course.runs()[0], course.runs()[course.size() - 1]}) {
      steps.append(steps.isEmpty() ? 'M' : 'L');
      steps.append(x(run) + " " + y(check.mean() + check.slope() * (run - centre)));
    }
    svg.path("trend", steps);
  }

  private void histogram() {
    int[] bins = new int[BOTTOM / BIN + 1];
    DoubleStream.of(course.values())
        .filter(Double::isFinite)
        .forEach(value -> bins[y(value) / BIN]++);
    int most = IntStream.of(bins).max().orElseThrow();
    for (int bin = 0; bin < bins.length; bin++) {
      long width = (long) Math.ceil((Svg.WIDTH - RIGHT - 10.0) * bins[bin] / most);
      svg.box("bar", RIGHT + 4, bin * BIN, width, BIN - 1);
    }
  }
}
