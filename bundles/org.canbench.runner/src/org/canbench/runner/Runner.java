package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.runner.engine.OwnFaults;
import org.canbench.runner.engine.RunListeners;
import org.canbench.runner.engine.Session;
import org.canbench.runner.engine.TestLog;
import org.canbench.runner.engine.UnitSerial;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.CheckCollector;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.transport.BusException;

/** Runs a plan from start to end, on the calling thread. The tests of a file share a connection. */
public final class Runner {
  private final RunListeners listeners;
  private final Controls controls;
  private final RunPlan plan;
  private final ConnectionSource connector;
  private final Claims claims;
  private final UnitSerial unit;
  private final List<TestResult> results = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();
  private Duration time = Duration.ZERO;

  private Runner(RunPlan plan, ConnectionSource connector, Claims claims, Controls controls) {
    listeners = new RunListeners(controls.listeners());
    unit = new UnitSerial(serial -> listeners.tell(listener -> listener.unitKnown(serial)));
    this.plan = plan;
    this.connector = connector;
    this.claims = claims;
    this.controls = controls;
  }

  /** Never throws, so that the state of the devices is always told. */
  public static RunResult run(
      RunPlan plan, ConnectionSource connector, Claims claims, Controls controls) {
    Runner runner = new Runner(plan, connector, claims, controls);
    try {
      plan.unit().ifPresent(runner.unit::set);
      plan.tests().stream()
          .collect(
              Collectors.groupingBy(PlannedTest::file, LinkedHashMap::new, Collectors.toList()))
          .values()
          .forEach(runner::runFile);
    } catch (RuntimeException | Error e) {
      String fault = OwnFaults.describe(e);
      runner.faults.add(fault);
      plan.tests().stream()
          .skip(runner.results.size())
          .forEach(
              test -> runner.results.add(TestResult.bare(test, Verdict.ERROR, fault, List.of())));
    }
    runner.faults.addAll(runner.listeners.faults());
    return new RunResult(
        List.copyOf(runner.results), List.copyOf(runner.faults), runner.unit.get());
  }

  /** Runs the safe blocks of these nodes of the bench, the last node first. */
  public static List<SafeOutcome> makeSafe(
      BenchDecl declaration,
      List<Node> nodes,
      ConnectionSource connector,
      Claims claims,
      RunListener listener)
      throws BusException {
    Bench bench = Benches.of(declaration);
    TestLog log = new TestLog(new RunListeners(List.of(listener)));
    Controls controls = Controls.unattended(List.of(), new Cancellation());
    try (Session session =
        new Session(
            connector.lend(bench, Duration.ZERO, log),
            claims,
            log,
            controls,
            Map.of(),
            new UnitSerial(serial -> {}))) {
      return session.makeSafe(nodes, Benches.safeBlocksAround(declaration));
    }
  }

  private void runFile(List<PlannedTest> tests) {
    Bench bench = tests.get(0).bench();
    TestLog log = new TestLog(listeners);
    listeners.tell(listener -> listener.connected(bench));
    try (Session session =
        new Session(
            connector.lend(bench, time, log), claims, log, controls, plan.answers(), unit)) {
      runEach(tests, test -> session.run(test, new CheckCollector(results)));
      time = session.now().plusMillis(1);
    } catch (BusException e) {
      runEach(
          tests,
          test ->
              TestResult.bare(test, Verdict.DEVICE_ERROR, "error: " + e.getMessage(), List.of()));
    }
  }

  private void runEach(List<PlannedTest> tests, Function<PlannedTest, TestResult> running) {
    for (PlannedTest test : tests) {
      listeners.tell(listener -> listener.testStarted(test));
      TestResult result =
          obstacle()
              .map(why -> TestResult.bare(test, Verdict.SKIPPED, why, List.of()))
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
