package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.transport.BusException;

/** Runs a plan from start to end, on the calling thread. The tests of a file share a connection. */
public final class Runner {
  /** Lets devices that have just been powered announce themselves. */
  private static final Duration LISTEN_FIRST = Duration.ofMillis(100);

  private final RunListeners listeners;
  private final Controls controls;
  private final RunPlan plan;
  private final List<TestResult> results = new ArrayList<>();
  private Duration time = Duration.ZERO;

  private Runner(RunPlan plan, Controls controls) {
    listeners = new RunListeners(controls.listeners());
    this.plan = plan;
    this.controls = controls;
  }

  public static RunResult run(RunPlan plan, Connector connector, Controls controls) {
    Runner runner = new Runner(plan, controls);
    plan.tests().stream()
        .collect(Collectors.groupingBy(PlannedTest::file, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(tests -> runner.runFile(tests, connector));
    runner.listeners.rethrowFailure();
    return new RunResult(List.copyOf(runner.results));
  }

  private void runFile(List<PlannedTest> tests, Connector connector) {
    Bench bench = tests.get(0).bench();
    TestLog log = new TestLog(listeners);
    listeners.tell(listener -> listener.connected(bench));
    try (Connector.Connection connection = connector.connect(bench, time, log.tap())) {
      Session session = new Session(bench, connection, log, controls, plan.answers());
      connection.loop().runFor(LISTEN_FIRST);
      runEach(tests, session::run);
      time = connection.loop().now().plusMillis(1);
    } catch (BusException e) {
      runEach(
          tests, test -> TestResult.notRun(test, Verdict.DEVICE_ERROR, "error: " + e.getMessage()));
    }
  }

  private void runEach(List<PlannedTest> tests, Function<PlannedTest, TestResult> running) {
    for (PlannedTest test : tests) {
      listeners.tell(listener -> listener.testStarted(test));
      TestResult result =
          obstacle()
              .map(why -> TestResult.notRun(test, Verdict.SKIPPED, why))
              .orElseGet(() -> running.apply(test));
      results.add(result);
      listeners.tell(listener -> listener.testFinished(result));
    }
  }

  private Optional<String> obstacle() {
    if (!new RunResult(results).unconfirmed().isEmpty()) {
      return Optional.of("an earlier test left a device in an unconfirmed state");
    }
    return controls.cancellation().isRequested()
        ? Optional.of("the run was interrupted")
        : Optional.empty();
  }
}
