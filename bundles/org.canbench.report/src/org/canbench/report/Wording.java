package org.canbench.report;

import com.google.common.xml.XmlEscapers;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.canbench.runner.RunResult;
import org.canbench.runner.TestResult;
import org.canbench.runner.Verdict;

/** The sentences that the console and the reports share. */
final class Wording {

  private Wording() {}

  static String outcome(boolean passed) {
    return passed ? "pass" : "FAIL";
  }

  static String loud(Verdict verdict) {
    return verdict.toString().toUpperCase(Locale.ROOT);
  }

  /** Such as "3 of 25 checks failed". */
  static String checks(TestResult result) {
    int all = result.measurements().size();
    int failed = result.failedChecks().size();
    if (all == 0) {
      return "no checks";
    }
    return (failed == 0 ? "" : failed + " of ")
        + all
        + (all == 1 ? " check" : " checks")
        + (failed == 0 ? " passed" : " failed");
  }

  static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.3f", time.toNanos() / 1e9);
  }

  /** Such as "3 tests: 2 passed, 1 failed". */
  static String tests(RunResult run) {
    return run.tests().size()
        + (run.tests().size() == 1 ? " test: " : " tests: ")
        + Arrays.stream(Verdict.values())
            .filter(verdict -> run.count(verdict) > 0)
            .map(verdict -> run.count(verdict) + " " + verdict)
            .collect(Collectors.joining(", "));
  }

  /** Text that stays text in HTML and XML. What XML cannot hold becomes U+FFFD. */
  static String escape(String text) {
    return XmlEscapers.xmlAttributeEscaper().escape(text);
  }
}
