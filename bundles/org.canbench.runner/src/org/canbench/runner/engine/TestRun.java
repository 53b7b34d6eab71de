package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.canopen.lss.Identity;
import org.canbench.connection.Connection;
import org.canbench.connection.InstrumentLink;
import org.canbench.device.Node;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.Safe;
import org.canbench.lang.compile.Benches;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.CheckCollector;
import org.canbench.runner.result.Checks;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.transport.Timer;

/** One test from its setup to the safe state. */
final class TestRun {
  private static final Duration TEARDOWN_LIMIT = Duration.ofMinutes(10);
  private static final Duration HURRIED_TEARDOWN_LIMIT = Duration.ofMinutes(1);

  private final PlannedTest test;
  private final SessionServices services;
  private final Connection connection;
  private final Cancellation cancellation;
  private final Optional<Debugger> debugger;
  private final CheckCollector checks;
  private final List<TestEnded> endings = new ArrayList<>();
  private final Map<String, SafeOutcome> outcomes = new LinkedHashMap<>();
  private Duration duration = Duration.ZERO;

  TestRun(PlannedTest test, SessionServices services, Controls controls, CheckCollector checks) {
    this.test = test;
    this.services = services;
    this.checks = checks;
    connection = services.connection();
    cancellation = controls.cancellation();
    debugger = controls.debugger();
  }

  void perform(BusNews news) {
    // Looked up first, while memory is plenty.
    Map<String, Safe> blocks = Benches.safeBlocksAround(test.declaration());
    debugger.ifPresent(present -> present.begin(test));
    List<Timer> keepAlives = new ArrayList<>();
    Pacer pacer = new Pacer(connection.loop(), cancellation::isRequested, connection::fault);
    news.setTest(Optional.of(pacer));
    try {
      try (pacer) {
        Execution execution = new Execution(services, pacer, this::record).debuggedBy(debugger);
        services.log().follow(execution);
        execution
            .attempt(
                () -> {
                  keepAlives.addAll(connection.startKeepAlives());
                  runBody(execution);
                })
            .ifPresent(endings::add);
      }
      // A teardown may take its time. After an interruption, a guard or a broken bus, the outputs
      // cannot wait for it.
      boolean hurried =
          cancellation.isRequested()
              || connection.fault().isPresent()
              || endings.stream().anyMatch(ending -> ending.cause() == TestEnded.Cause.GUARD);
      if (test.fixture(false).isPresent()) {
        if (hurried) {
          makeSafe(blocks);
        }
        tearDown(test.fixture(false).get(), hurried);
      }
    } finally {
      makeSafe(blocks);
      keepAlives.forEach(Timer::cancel);
      duration = pacer.elapsed();
      news.setTest(Optional.empty());
    }
    requireAnswersInStep();
  }

  /** Comes last, so that a silent instrument does not hold up the safe blocks. */
  private void requireAnswersInStep() {
    for (Node node : connection.bench().instruments()) {
      InstrumentLink link = connection.instrument(node);
      if (!cancellation.isRequested()) {
        link.lookForSurplus(cancellation::isRequested);
      }
      link.takeSurplus().ifPresent(text -> endings.add(TestEnded.commandFailed(node + " " + text)));
    }
  }

  private void record(Measurement measurement) {
    checks.add(measurement);
    services.log().measured(measurement);
  }

  private void makeSafe(Map<String, Safe> blocks) {
    services.buses().clearInjected();
    new SafeStates(services, blocks)
        .reach()
        .forEach(outcome -> outcomes.put(outcome.node(), outcome));
  }

  /** The activities of the setup, such as its guards, last as long as the test. */
  private void runBody(Execution execution) {
    Activation activation = new Activation(execution, Optional.empty());
    test.arguments().forEach(activation::bind);
    Optional.ofNullable(test.declaration().getTimeout())
        .ifPresent(
            limit ->
                execution.pacer().limitTo(activation.evaluator().quantity(limit).toDuration()));
    test.fixture(true)
        .ifPresent(
            setup ->
                new Interpreter(execution, new Activation(execution, Optional.empty()))
                    .runKeepingActivities(setup.getBody()));
    activation.run(test.declaration().getBody());
    execution.activities().finish(0);
    execution.pacer().finish();
  }

  /** A broken bus fails only the statements that need it. */
  private void tearDown(Fixture teardown, boolean hurried) {
    boolean interrupted = cancellation.isRequested();
    Cleanup cleanup = new Cleanup(services.log());
    try (Pacer pacer =
        new Pacer(
            connection.loop(), () -> !interrupted && cancellation.isRequested(), Optional::empty)) {
      pacer.limitTo(hurried ? HURRIED_TEARDOWN_LIMIT : TEARDOWN_LIMIT);
      Execution execution =
          new Execution(services, pacer, this::record)
              .debuggedBy(debugger.filter(any -> !interrupted))
              .cleaningUp(cleanup);
      services.log().follow(execution);
      Optional<TestEnded> ending =
          execution.attempt(
              () -> new Activation(execution, Optional.empty()).run(teardown.getBody()));
      cleanup.failures().forEach(failure -> endings.add(failure.cause()));
      if (ending.isPresent() && !endings.isEmpty()) {
        services.log().add("The teardown failed too: " + ending.get().getMessage());
      }
      ending.ifPresent(endings::add);
    }
  }

  List<SafeOutcome> outcomes() {
    return List.copyOf(outcomes.values());
  }

  TestResult result(Map<String, Identity> identities, Map<String, String> instruments) {
    Checks made = checks.checks();
    TestLog.Page page = services.log().turnPage();
    return new TestResult(
        test,
        verdictOn(made),
        endings.stream().map(TestEnded::getMessage).findFirst(),
        made,
        page.plots(),
        page.warnings(),
        page.emergencies(),
        page.lines(),
        outcomes(),
        identities,
        instruments,
        duration);
  }

  private Verdict verdictOn(Checks made) {
    if (outcomes.values().stream().anyMatch(SafeOutcome::isUnconfirmed)) {
      return Verdict.DEVICE_ERROR;
    } else if (!endings.isEmpty()) {
      return endings.get(0).verdict();
    }
    return made.failed() > 0
        ? Verdict.FAILED
        : made.count() > 0 ? Verdict.PASSED : Verdict.NOT_CHECKED;
  }
}
