package org.canbench.runner;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.canopen.lss.Identity;

/**
 * Everything that one test found.
 *
 * @param ending why the test stopped before its end, with the place
 * @param log printed lines and emergencies
 * @param safeStates in the order in which the devices were made safe
 * @param identities by the name of each node that told its own
 */
public record TestResult(
    PlannedTest test,
    Verdict verdict,
    Optional<String> ending,
    List<Measurement> measurements,
    List<String> emergencies,
    List<String> log,
    List<SafeOutcome> safeStates,
    Map<String, Identity> identities,
    Duration duration) {
  private static final String UNFINISHED =
      "The test had not ended when this was written; its devices may not be in their safe state.";

  public boolean isOver() {
    return !ending.equals(Optional.of(UNFINISHED));
  }

  /** A test that is still running, as it would stand if the process died now. */
  public static TestResult soFar(
      PlannedTest test, List<Measurement> measurements, List<String> log) {
    return new TestResult(
        test,
        Verdict.INTERRUPTED,
        Optional.of(UNFINISHED),
        List.copyOf(measurements),
        List.of(),
        List.copyOf(log),
        List.of(),
        Map.of(),
        measurements.isEmpty() ? Duration.ZERO : measurements.get(measurements.size() - 1).time());
  }

  static TestResult notRun(PlannedTest test, Verdict verdict, String why) {
    return new TestResult(
        test,
        verdict,
        Optional.of(why),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        Map.of(),
        Duration.ZERO);
  }

  public List<Measurement> failedChecks() {
    return measurements.stream().filter(measurement -> !measurement.passed()).toList();
  }

  public List<SafeOutcome> unconfirmed() {
    return safeStates.stream()
        .filter(outcome -> outcome.state() == SafeOutcome.State.UNCONFIRMED)
        .toList();
  }
}
