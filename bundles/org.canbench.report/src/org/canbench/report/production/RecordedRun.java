package org.canbench.report.production;

import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.installation.BusChoice;
import org.canbench.runner.result.Verdict;

/** What a summary keeps of one run, apart from its measured values. */
record RecordedRun(
    Path folder, OffsetDateTime started, String mode, Optional<String> unit, List<Outcome> tests) {
  static final Comparator<RecordedRun> BY_TIME =
      Comparator.comparing(RecordedRun::started, OffsetDateTime.timeLineOrder())
          .thenComparing(RecordedRun::folder);

  /** {@code failedChecks} has their names. */
  record Outcome(TestName test, Verdict verdict, Set<String> failedChecks) {}

  boolean simulated() {
    return mode.equals(BusChoice.Mode.SIMULATED.toString());
  }

  boolean partlySimulated() {
    return mode.equals(BusChoice.Mode.MIXED.toString());
  }

  /** The worst of its tests. */
  Verdict verdict() {
    Verdict worst =
        tests.stream().map(Outcome::verdict).max(Comparator.naturalOrder()).orElseThrow();
    return worst == Verdict.SKIPPED ? Verdict.INTERRUPTED : worst;
  }
}
