package org.canbench.runner;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Everything that one test found.
 *
 * @param ending why the test stopped before its end, with the place
 * @param log printed lines and emergencies
 * @param safeStates in the order in which the devices were made safe
 */
public record TestResult(
    PlannedTest test,
    Verdict verdict,
    Optional<String> ending,
    List<Measurement> measurements,
    List<String> log,
    List<SafeOutcome> safeStates,
    Duration duration) {

  static TestResult notRun(PlannedTest test, Verdict verdict, String why) {
    return new TestResult(
        test, verdict, Optional.of(why), List.of(), List.of(), List.of(), Duration.ZERO);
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
