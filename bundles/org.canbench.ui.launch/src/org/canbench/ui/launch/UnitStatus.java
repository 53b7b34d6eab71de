package org.canbench.ui.launch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.installation.BusChoice;
import org.canbench.report.JsonReport;
import org.canbench.report.Progress;
import org.canbench.runner.engine.UnitSerial;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/** What the operator's view says: the banner, the line in it, and the details below it. */
record UnitStatus(Banner.Signal signal, String caption, List<String> details) {
  static final UnitStatus READY =
      new UnitStatus(Banner.Signal.READY, "Scan or type a serial number", List.of());

  private static final int MOST_CHECKS = 20;
  private static final int LAST_LINES = 100;
  private static final int MOST_CHARACTERS = 40;

  static UnitStatus unsafe(String reason) {
    return new UnitStatus(
        Banner.Signal.UNSAFE, "A device may still be live", reason.lines().toList());
  }

  static UnitStatus refused(String reason) {
    return reason.contains(UnitSerial.MISSING)
        ? new UnitStatus(Banner.Signal.NOT_STARTED, "Scan or type a serial number first", List.of())
        : new UnitStatus(Banner.Signal.NOT_STARTED, "Nothing was sent", reason.lines().toList());
  }

  /** The details are what the running test has printed. */
  static UnitStatus running(Progress progress) {
    List<TestResult> tests = progress.results();
    Optional<TestResult> test = tests.stream().reduce((first, second) -> second);
    List<String> log = test.map(TestResult::log).orElse(List.of());
    return new UnitStatus(
        Banner.Signal.RUNNING,
        captionOf(progress.unit(), test.map(found -> found.test().title()).orElse("")),
        log.subList(Math.max(0, log.size() - LAST_LINES), log.size()));
  }

  /** A pass whose results were not saved is none, since nobody could show it later. */
  static UnitStatus ended(JsonReport report) {
    RunResult run = report.run();
    List<String> details = new ArrayList<>(run.faults());
    for (TestResult test : run.tests()) {
      details.add(test.test().title() + ": " + test.verdict());
      test.failedChecks().stream().limit(MOST_CHECKS).forEach(check -> details.add("    " + check));
      if (test.checks().failed() > MOST_CHECKS) {
        details.add("    The report has the other failed checks.");
      }
      test.ending().ifPresent(ending -> details.add("    " + ending));
      test.warnings().forEach(warning -> details.add("    " + TestResult.WARNING + warning));
    }
    BusChoice.Mode mode = report.buses().mode();
    return new UnitStatus(
        run.faults().isEmpty() ? signalOf(run.verdict()) : Banner.Signal.ERROR,
        captionOf(
            run.unit(),
            switch (mode) {
              case SIMULATED -> "simulated";
              case MIXED -> "partly simulated";
              case LIVE -> "";
            }),
        details);
  }

  private static Banner.Signal signalOf(Verdict verdict) {
    return switch (verdict) {
      case PASSED -> Banner.Signal.PASS;
      case FAILED -> Banner.Signal.FAIL;
      case NOT_CHECKED -> Banner.Signal.NOT_CHECKED;
      case ERROR, DEVICE_ERROR -> Banner.Signal.ERROR;
      case INTERRUPTED, SKIPPED -> Banner.Signal.STOPPED;
    };
  }

  /** A long number would push the word "simulated" off the banner. Its end tells units apart. */
  private static String shortened(String serial) {
    return serial.codePointCount(0, serial.length()) <= MOST_CHARACTERS
        ? serial
        : "…" + serial.substring(serial.offsetByCodePoints(serial.length(), -MOST_CHARACTERS));
  }

  private static String captionOf(Optional<String> unit, String more) {
    return unit.map(UnitStatus::shortened)
        .map(serial -> more.isEmpty() ? serial : serial + " · " + more)
        .orElse(more);
  }
}
