package org.canbench.ui.launch;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.model.file.Location;
import org.canbench.report.Series;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/** A line of the Results view: a test, a check with all its points, or one point. */
record ResultRow(
    String key,
    String name,
    String outcome,
    Mark mark,
    Location location,
    Optional<Duration> time,
    Optional<Series> series,
    List<ResultRow> children) {
  private static final int MOST_POINTS = 500;

  /** What stands before a row. */
  enum Mark {
    RUNNING("▸"),
    GOOD("✓"),
    /** Neither good nor bad: a warning, or a test that checked nothing. */
    OPEN("!"),
    BAD("✗");

    private final String sign;

    Mark(String sign) {
      this.sign = sign;
    }

    static Mark of(boolean passed) {
      return passed ? GOOD : BAD;
    }

    static Mark of(TestResult result) {
      if (!result.isOver()) {
        return RUNNING;
      }
      boolean passed = result.verdict() == Verdict.PASSED;
      return result.verdict() == Verdict.NOT_CHECKED || passed && !result.warnings().isEmpty()
          ? OPEN
          : of(passed);
    }
  }

  static ResultRow of(TestResult result) {
    String key = result.test().file() + result.test().title();
    List<Series> checks = Series.of(result);
    Stream<ResultRow> remarks =
        Stream.concat(
                result
                    .ending()
                    .filter(any -> result.isOver())
                    .map(text -> text.replaceFirst("^.*[/\\\\](?=[^/\\\\]+:\\d+:\\d+: )", ""))
                    .stream(),
                result.unconfirmed().stream().map(SafeOutcome::toString))
            .map(text -> remark(key, text, Mark.BAD, placeIn(result)));
    Stream<ResultRow> warnings =
        result.warnings().stream()
            .limit(MOST_POINTS)
            .map(text -> remark(key, text, Mark.OPEN, result.test().location()));
    return new ResultRow(
        key,
        result.test().title(),
        result.isOver() ? result.verdict().toString() : "running…",
        Mark.of(result),
        result.test().location(),
        Optional.empty(),
        checks.stream()
            .filter(check -> !check.points().get(0).sweep().isEmpty())
            .reduce((earlier, later) -> later),
        Stream.concat(
                Stream.concat(remarks, warnings),
                IntStream.range(0, Math.min(checks.size(), MOST_POINTS))
                    .mapToObj(i -> of(key + "/" + i, checks.get(i))))
            .toList());
  }

  private static ResultRow remark(String key, String text, Mark mark, Location place) {
    return new ResultRow(
        key + text, text, "", mark, place, Optional.empty(), Optional.empty(), List.of());
  }

  private static Location placeIn(TestResult result) {
    return result
        .ending()
        .map(Pattern.compile("^(.+?):(\\d+):(\\d+): ")::matcher)
        .filter(Matcher::find)
        .map(
            place ->
                new Location(
                    place.group(1),
                    Integer.parseInt(place.group(2)),
                    Integer.parseInt(place.group(3))))
        .orElse(result.test().location());
  }

  /** Of very many points, the failed ones come first. */
  private static ResultRow of(String key, Series series) {
    List<Measurement> points = series.points();
    if (points.size() == 1) {
      return of(key, series.name(), points.get(0), series);
    }
    List<Measurement> failed = points.stream().filter(point -> !point.passed()).toList();
    List<Measurement> shown =
        points.size() <= MOST_POINTS
            ? points
            : Stream.concat(failed.stream(), points.stream().filter(Measurement::passed))
                .limit(MOST_POINTS)
                .toList();
    Measurement first = failed.isEmpty() ? points.get(0) : failed.get(0);
    return new ResultRow(
        key,
        series.name(),
        failed.isEmpty()
            ? series.tally().count() + " passed"
            : series.tally().failed() + " of " + series.tally().count() + " failed",
        Mark.of(failed.isEmpty()),
        first.location(),
        Optional.of(first.traceTime()),
        Optional.of(series),
        IntStream.range(0, shown.size())
            .mapToObj(
                i ->
                    of(
                        key + "/" + i,
                        shown.get(i).sweep().isEmpty()
                            ? series.name()
                            : shown.get(i).sweep().stream()
                                .map(Measurement.Coordinate::toString)
                                .collect(Collectors.joining(", ")),
                        shown.get(i),
                        series))
            .toList());
  }

  private static ResultRow of(String key, String name, Measurement point, Series series) {
    return new ResultRow(
        key,
        name,
        point.valueText() + (point.passed() ? "" : ", expected " + point.expected()),
        Mark.of(point.passed()),
        point.location(),
        Optional.of(point.traceTime()),
        Optional.of(series),
        List.of());
  }

  boolean needsAttention() {
    return mark == Mark.BAD
        || mark == Mark.OPEN
        || children.stream().anyMatch(ResultRow::needsAttention);
  }

  /** By its place in the tree, so that a row stays open and selected while its content grows. */
  @Override
  public boolean equals(Object other) {
    return other instanceof ResultRow row && key.equals(row.key);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }

  @Override
  public String toString() {
    return mark.sign + " " + name + (outcome.isEmpty() ? "" : ":  " + outcome);
  }
}
