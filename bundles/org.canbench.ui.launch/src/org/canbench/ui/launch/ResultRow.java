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
import org.canbench.report.TestSummary;
import org.canbench.report.Wording;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;

/** A line of the Results view: a test, a check with all its points, or one point. */
record ResultRow(
    String key,
    String name,
    String outcome,
    Mark mark,
    Location location,
    Optional<Duration> time,
    TestSummary test,
    Optional<Series> series,
    List<ResultRow> children) {
  private static final int MOST_POINTS = 500;
  private static final Pattern PLACE = Pattern.compile("^(.+?):(\\d{1,9}):(\\d{1,9}): ");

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

    static Mark of(TestSummary test) {
      return test.verdict()
          .map(
              verdict ->
                  verdict == Verdict.NOT_CHECKED
                          || verdict == Verdict.PASSED && !test.warnings().isEmpty()
                      ? OPEN
                      : of(verdict == Verdict.PASSED))
          .orElse(RUNNING);
    }
  }

  static ResultRow of(TestSummary test) {
    String key = test.location().file() + test.title();
    List<Series> checks = test.checks();
    Stream<ResultRow> faults =
        test.faults().stream().map(text -> remark(key, text, Mark.BAD, test));
    Stream<ResultRow> warnings =
        test.warnings().stream()
            .distinct()
            .limit(MOST_POINTS)
            .map(text -> remark(key, text, Mark.OPEN, test));
    return new ResultRow(
        key,
        test.title(),
        test.verdict()
            .map(verdict -> verdict + Wording.warnings(test.warnings().size()))
            .orElse("running…"),
        Mark.of(test),
        test.location(),
        Optional.empty(),
        test,
        checks.stream()
            .filter(check -> !check.points().get(0).sweep().isEmpty())
            .reduce((earlier, later) -> later),
        Stream.concat(
                Stream.concat(faults, warnings),
                IntStream.range(0, Math.min(checks.size(), MOST_POINTS))
                    .mapToObj(i -> of(key + "/" + i, checks.get(i), test)))
            .toList());
  }

  /** A text that begins with a place leads there, and shows it without its folder. */
  private static ResultRow remark(String key, String text, Mark mark, TestSummary test) {
    Matcher place = PLACE.matcher(text);
    return new ResultRow(
        key + text,
        text.replaceFirst("^.*?[/\\\\](?=[^/\\\\]+:\\d+:\\d+: )", ""),
        "",
        mark,
        place.find()
            ? new Location(
                place.group(1), Integer.parseInt(place.group(2)), Integer.parseInt(place.group(3)))
            : test.location(),
        Optional.empty(),
        test,
        Optional.empty(),
        List.of());
  }

  /** Of very many points, the failed ones come first. */
  private static ResultRow of(String key, Series series, TestSummary test) {
    List<Measurement> points = series.points();
    if (points.size() == 1) {
      return of(key, series.name(), points.get(0), series, test);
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
        test,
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
                        series,
                        test))
            .toList());
  }

  private static ResultRow of(
      String key, String name, Measurement point, Series series, TestSummary test) {
    return new ResultRow(
        key,
        name,
        point.valueText() + (point.passed() ? "" : ", expected " + point.expected()),
        Mark.of(point.passed()),
        point.location(),
        Optional.of(point.traceTime()),
        test,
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
