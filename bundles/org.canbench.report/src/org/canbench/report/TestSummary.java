package org.canbench.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.file.Location;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/**
 * What the Results view shows of a test, whether it is running, has just ended or was read from a
 * result folder.
 *
 * @param verdict empty while the test runs
 * @param faults why it ended early, and the devices that may still be live
 */
public record TestSummary(
    String title,
    Location location,
    Optional<Verdict> verdict,
    List<String> faults,
    List<String> warnings,
    List<Series> checks) {
  public static TestSummary of(TestResult result) {
    return new TestSummary(
        result.test().title(),
        result.test().location(),
        Optional.of(result.verdict()).filter(any -> result.isOver()),
        Stream.concat(
                result.ending().filter(any -> result.isOver()).stream(),
                result.unconfirmed().stream().map(SafeOutcome::toString))
            .toList(),
        result.warnings(),
        Series.of(result));
  }

  /** Such as "3 tests: 2 passed, 1 not checked, 1 warning". */
  public static String tally(List<TestSummary> tests) {
    return Wording.tests(tests.stream().flatMap(test -> test.verdict.stream()).toList())
        + Wording.warnings(tests.stream().mapToInt(test -> test.warnings.size()).sum());
  }

  /** The check of this test that has the same name and sweeps as one of another run. */
  public Optional<Series> counterpartOf(Series other, TestSummary owner) {
    List<Series> alike = checks.stream().filter(other::isLike).toList();
    long earlier =
        owner.checks.stream().filter(other::isLike).takeWhile(one -> one != other).count();
    return alike.stream().limit(earlier + 1).reduce((first, second) -> second);
  }
}
