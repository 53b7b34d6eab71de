package org.canbench.runner.result;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.canopen.lss.Identity;
import org.canbench.runner.plan.PlannedTest;

/**
 * Everything that one test found.
 *
 * @param ending why the test stopped before its end, with the place
 * @param warnings what may make its verdict worth less, such as a device that restarted
 * @param log printed lines, emergencies and warnings
 * @param safeStates in the order in which the devices were made safe
 * @param identities by the name of each node that told its own
 * @param instruments the answer to *IDN? of each instrument that gave one
 */
public record TestResult(
    PlannedTest test,
    Verdict verdict,
    Optional<String> ending,
    Checks checks,
    List<Plot> plots,
    List<String> warnings,
    List<String> emergencies,
    List<String> log,
    List<SafeOutcome> safeStates,
    Map<String, Identity> identities,
    Map<String, String> instruments,
    Duration duration) {
  /** What stands before a warning in the log. */
  public static final String WARNING = "warning: ";

  private static final String UNFINISHED =
      "The test had not ended when this was written; its devices may not be in their safe state.";

  public boolean isOver() {
    return !ending.equals(Optional.of(UNFINISHED));
  }

  /** A test that is still running, as it would stand if the process died now. */
  public static TestResult soFar(PlannedTest test, Checks checks, List<String> log) {
    List<Measurement> kept = checks.kept();
    return new TestResult(
        test,
        Verdict.INTERRUPTED,
        Optional.of(UNFINISHED),
        checks,
        List.of(),
        List.of(),
        List.of(),
        log,
        List.of(),
        Map.of(),
        Map.of(),
        kept.isEmpty() ? Duration.ZERO : kept.get(kept.size() - 1).time());
  }

  /** A test that did not start, or of which nothing else is known. */
  public static TestResult bare(
      PlannedTest test, Verdict verdict, String why, List<SafeOutcome> safeStates) {
    return new TestResult(
        test,
        verdict,
        Optional.of(why),
        Checks.NONE,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        safeStates,
        Map.of(),
        Map.of(),
        Duration.ZERO);
  }

  /** All of them, or of very many a selection. */
  public List<Measurement> measurements() {
    return checks.kept();
  }

  public List<Measurement> failedChecks() {
    return measurements().stream().filter(measurement -> !measurement.passed()).toList();
  }

  public List<SafeOutcome> unconfirmed() {
    return safeStates.stream().filter(SafeOutcome::isUnconfirmed).toList();
  }
}
