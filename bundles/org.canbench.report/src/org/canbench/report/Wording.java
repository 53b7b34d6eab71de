package org.canbench.report;

import com.google.common.xml.XmlEscapers;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/** The sentences that the console and the reports share. */
public final class Wording {

  private Wording() {}

  static String outcome(boolean passed) {
    return passed ? "pass" : "FAIL";
  }

  static String loud(Verdict verdict) {
    return verdict.toString().toUpperCase(Locale.ROOT);
  }

  /** Such as "3 of 25 checks failed". */
  static String checks(TestResult result) {
    long all = result.checks().count();
    long failed = result.checks().failed();
    if (all == 0) {
      return "no checks";
    }
    return (failed == 0 ? "" : failed + " of ")
        + all
        + (all == 1 ? " check" : " checks")
        + (failed == 0 ? " passed" : " failed");
  }

  /** Such as ", 2 warnings"; empty if there is none. */
  static String warnings(TestResult result) {
    return warnings(result.warnings().size());
  }

  public static String warnings(int count) {
    return count == 0 ? "" : ", " + count + (count == 1 ? " warning" : " warnings");
  }

  /** A run in which only some tests checked anything has neither passed nor gone unchecked. */
  static String headline(RunResult run) {
    return run.verdict() == Verdict.NOT_CHECKED && run.count(Verdict.PASSED) > 0
        ? "PARTLY CHECKED"
        : loud(run.verdict());
  }

  static String unit(String serial) {
    return "Unit: " + printable(serial);
  }

  /** Bar codes can hold control characters, which a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "\uFFFD");
  }

  /** Whole lines that cannot be missed. */
  public static String alarm(SafeOutcome outcome) {
    return String.format("%n%s%n%s%n%1$s%n", "!".repeat(78), outcome);
  }

  /** To the millisecond. Written by hand, since results.csv needs it for every row. */
  static String seconds(Duration time) {
    long millis = time.plusNanos(500_000).toMillis();
    return millis / 1000 + "." + Long.toString(1000 + millis % 1000).substring(1);
  }

  /** Such as "3 tests: 2 passed, 1 failed". */
  static String tests(RunResult run) {
    return tests(run.tests().stream().map(TestResult::verdict).toList());
  }

  static String tests(List<Verdict> verdicts) {
    return verdicts.size()
        + (verdicts.size() == 1 ? " test: " : " tests: ")
        + Arrays.stream(Verdict.values())
            .filter(verdicts::contains)
            .map(verdict -> Collections.frequency(verdicts, verdict) + " " + verdict)
            .collect(Collectors.joining(", "));
  }

  /** Text that stays text in HTML and XML. What XML cannot hold becomes U+FFFD. */
  public static String escape(String text) {
    return XmlEscapers.xmlAttributeEscaper().escape(text);
  }
}
