package org.canbench.report.production;

import java.util.Comparator;
import java.util.List;

/** One check as it came out once. A value that is no number, and an absent limit, are NaN. */
record Sample(
    String name,
    List<Point> sweep,
    String unit,
    double value,
    double low,
    double high,
    boolean passed) {
  /** A sweep's variable, with either a number or a text. */
  record Point(String variable, double number, String text, String unit) {
    @Override
    public String toString() {
      return variable + " = " + (Double.isNaN(number) ? text : Figures.of(number, unit));
    }
  }

  /** results.csv does not say how sweeps were nested, so they go by name. */
  Sample {
    sweep =
        sweep.size() < 2
            ? sweep
            : sweep.stream().sorted(Comparator.comparing(Point::variable)).toList();
  }

  boolean hasLimitsOf(Sample other) {
    return Double.compare(low, other.low) == 0 && Double.compare(high, other.high) == 0;
  }
}
