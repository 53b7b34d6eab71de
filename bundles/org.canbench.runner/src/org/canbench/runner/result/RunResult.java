package org.canbench.runner.result;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The results of all tests of a run, in order.
 *
 * @param faults those of Canbench itself that ended no test, but may have cost some output
 * @param unit the serial number of the unit under test
 */
public record RunResult(List<TestResult> tests, List<String> faults, Optional<String> unit) {
  public RunResult(List<TestResult> tests) {
    this(tests, List.of(), Optional.empty());
  }

  public List<SafeOutcome> unconfirmed() {
    return tests.stream().flatMap(test -> test.unconfirmed().stream()).toList();
  }

  /** The worst of the tests' verdicts. A device that may still be live outranks them all. */
  public Verdict verdict() {
    if (!unconfirmed().isEmpty()) {
      return Verdict.DEVICE_ERROR;
    }
    Verdict worst =
        tests.stream()
            .map(TestResult::verdict)
            .max(Comparator.naturalOrder())
            .orElse(Verdict.PASSED);
    return count(Verdict.SKIPPED) > 0 ? Verdict.INTERRUPTED : worst;
  }

  public long count(Verdict verdict) {
    return tests.stream().filter(test -> test.verdict() == verdict).count();
  }
}
