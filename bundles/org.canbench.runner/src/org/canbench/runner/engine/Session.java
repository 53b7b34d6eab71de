package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.lang.ast.Safe;
import org.canbench.runner.Controls;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.CheckCollector;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.transport.Timer;

/** Runs tests on one connected bench, and leaves its devices safe after each. */
public final class Session implements AutoCloseable {
  /** Lets devices that have just been powered announce themselves. */
  private static final Duration LISTEN_FIRST = Duration.ofMillis(100);

  private final Connection connection;
  private final Runnable giveBack;
  private final Controls controls;
  private final SessionServices services;
  private final BusNews news;
  private final Identities identities;

  /** {@code answers} are those given in advance for the operator's questions. */
  public Session(
      ConnectionSource.Loan loan,
      Claims claims,
      TestLog log,
      Controls controls,
      Map<String, String> answers,
      UnitSerial unit) {
    this.controls = controls;
    connection = loan.connection();
    giveBack = loan.giveBack();
    Bench bench = connection.bench();
    Changes changes = new Changes(claims);
    news = new BusNews(log, bench, changes);
    connection.observe(news);
    identities = new Identities(connection, claims);
    services =
        new SessionServices(
            connection,
            bench.nodes().stream().collect(Collectors.toMap(Node::name, connection::link)),
            changes,
            new RawBusCommands(connection, loan.simulations()),
            new Prompts(answers, unit, controls.operator(), log::add),
            log);
    try {
      connection.loop().runFor(LISTEN_FIRST);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** The time of the trace. */
  public Duration now() {
    return connection.loop().now();
  }

  /** Never throws, so that the state of the devices is always told. */
  public TestResult run(PlannedTest test, CheckCollector checks) {
    TestRun run = new TestRun(test, services, controls, checks);
    try {
      OwnFaults.reserveMemory();
      connection.reconnect();
      Optional<String> absent = identities.reachInstruments(controls.cancellation()::isRequested);
      if (absent.isPresent()) {
        return TestResult.bare(test, Verdict.DEVICE_ERROR, "error: " + absent.get(), List.of());
      }
      identify();
      services.changes().beginTest(now());
      run.perform(news);
      identify();
      return run.result(identities.known(), identities.ofInstruments());
    } catch (RuntimeException | Error e) {
      String fault = OwnFaults.describe(e);
      List<SafeOutcome> outcomes = new ArrayList<>(run.outcomes());
      for (Node node : services.changes().all()) {
        outcomes.add(new SafeOutcome(node.name(), SafeOutcome.State.UNCONFIRMED, fault));
      }
      return TestResult.bare(test, Verdict.ERROR, fault, outcomes);
    }
  }

  private void identify() {
    if (controls.identifies()) {
      identities.ask(controls.cancellation()::isRequested);
    }
  }

  /** Runs the safe blocks of these nodes without a test, the last node first. */
  public List<SafeOutcome> makeSafe(List<Node> nodes, Map<String, Safe> blocks) {
    nodes.forEach(services.changes()::add);
    List<Timer> keepAlives = connection.startKeepAlives();
    try {
      return new SafeStates(services, blocks).reach();
    } finally {
      keepAlives.forEach(Timer::cancel);
    }
  }

  @Override
  public void close() {
    giveBack.run();
  }
}
