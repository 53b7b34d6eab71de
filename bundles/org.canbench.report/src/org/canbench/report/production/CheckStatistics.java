package org.canbench.report.production;

import com.google.common.math.PairedStatsAccumulator;
import com.google.common.math.StatsAccumulator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * How one check has come out over all runs. A figure that the samples do not give is NaN.
 *
 * @param low that of the newest sample, as is {@code high}
 * @param slope the change of the value from one run to the next, by least squares
 * @param drift the change from the first run to the last; zero if it may well be chance
 */
record CheckStatistics(
    CheckHistory.Key key,
    CheckHistory.Course course,
    double mean,
    double deviation,
    double min,
    double max,
    double low,
    double high,
    boolean limitsVary,
    double cpk,
    double slope,
    double drift) {
  private static final int FEWEST_FOR_TREND = 8;

  /** A slope counts once it is this many of its standard errors. */
  private static final double SIGNIFICANT = 3;

  /** results.json has twelve digits, so a smaller spread than this is rounding. */
  private static final double RESOLUTION = 1e-11;

  static CheckStatistics of(CheckHistory.Key key, CheckHistory.Course course) {
    double[] values = course.values();
    StatsAccumulator all = statisticsOf(course, i -> values[i]);
    boolean any = all.count() > 0;
    double low = course.lows()[course.size() - 1];
    double high = course.highs()[course.size() - 1];
    PairedStatsAccumulator trend = meansOfRuns(course);
    double slope =
        trend.count() < 2
            ? Double.NaN
            : trend.populationCovariance() / trend.xStats().populationVariance();
    return new CheckStatistics(
        key,
        course,
        any ? all.mean() : Double.NaN,
        all.count() > 1 ? all.sampleStandardDeviation() : Double.NaN,
        any ? all.min() : Double.NaN,
        any ? all.max() : Double.NaN,
        low,
        high,
        varies(course.lows()) || varies(course.highs()),
        low == high || !any ? Double.NaN : cpkOf(course, Math.max(-all.min(), all.max())),
        slope,
        driftOf(trend, slope));
  }

  private static boolean varies(double[] limits) {
    return DoubleStream.of(limits).anyMatch(limit -> Double.compare(limit, limits[0]) != 0);
  }

  private static StatsAccumulator statisticsOf(
      CheckHistory.Course course, IntToDoubleFunction term) {
    StatsAccumulator statistics = new StatsAccumulator();
    for (int i = 0; i < course.size(); i++) {
      double number = term.applyAsDouble(i);
      if (Double.isFinite(number)) {
        statistics.add(number);
      }
    }
    return statistics;
  }

  /** From each sample's distance to its own limits, which may follow a reference. */
  private static double cpkOf(CheckHistory.Course course, double magnitude) {
    return DoubleStream.of(
            capability(statisticsOf(course, i -> course.values()[i] - course.lows()[i]), magnitude),
            capability(
                statisticsOf(course, i -> course.highs()[i] - course.values()[i]), magnitude))
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  private static double capability(StatsAccumulator margins, double magnitude) {
    return margins.count() > 1 && margins.sampleStandardDeviation() > RESOLUTION * magnitude
        ? margins.mean() / (3 * margins.sampleStandardDeviation())
        : Double.NaN;
  }

  /** Repeated samples of one unit are not independent, and would make any slope look certain. */
  private static PairedStatsAccumulator meansOfRuns(CheckHistory.Course course) {
    PairedStatsAccumulator means = new PairedStatsAccumulator();
    for (int i = 0; i < course.size(); ) {
      int run = course.runs()[i];
      StatsAccumulator own = new StatsAccumulator();
      for (; i < course.size() && course.runs()[i] == run; i++) {
        if (Double.isFinite(course.values()[i])) {
          own.add(course.values()[i]);
        }
      }
      if (own.count() > 0) {
        means.add(run, own.mean());
      }
    }
    return means;
  }

  private static double driftOf(PairedStatsAccumulator trend, double slope) {
    if (trend.count() < FEWEST_FOR_TREND) {
      return Double.NaN;
    }
    double explained = slope * trend.populationCovariance();
    double rest = Math.max(0, trend.yStats().populationVariance() - explained);
    return explained * (trend.count() - 2) > SIGNIFICANT * SIGNIFICANT * rest
        ? slope * (trend.xStats().max() - trend.xStats().min())
        : 0;
  }

  int count() {
    return course.size();
  }

  int failed() {
    return course.failed().cardinality();
  }

  /** Empty where there are too few runs to tell. */
  String trend() {
    return Double.isNaN(drift) ? "" : drift > 0 ? "rising" : drift < 0 ? "falling" : "steady";
  }
}
