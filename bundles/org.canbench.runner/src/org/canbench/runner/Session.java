package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.canbench.canopen.lss.Identity;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.compile.Benches;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.Channel;
import org.canbench.transport.Timer;

/** Runs tests on one connected bench, and leaves its devices safe after each. */
final class Session {
  private static final Duration TEARDOWN_LIMIT = Duration.ofMinutes(10);
  private static final Duration HURRIED_TEARDOWN_LIMIT = Duration.ofMinutes(1);
  private static final int MOST_CHECKS = 1_000_000;

  private final Connector.Connection connection;
  private final Bench bench;
  private final Controls controls;
  private final SessionServices services;
  private final Changes changes;
  private SafeStates safeStates;

  Session(
      Bench bench,
      Connector.Connection connection,
      TestLog log,
      Controls controls,
      Map<String, String> answers) {
    this.connection = connection;
    this.bench = bench;
    this.controls = controls;
    changes = new Changes(bench.nodes());
    Map<String, NodeLink> links = new LinkedHashMap<>();
    for (Node node : bench.nodes()) {
      links.put(
          node.name(),
          new NodeLink(
              node,
              connection.channels().get(node.bus()),
              connection.loop(),
              changes,
              log::addEmergency));
    }
    RawBusCommands buses = new RawBusCommands(bench, connection, links, changes);
    services =
        new SessionServices(
            links,
            buses,
            new CommissioningCalls(bench, connection, links, buses, log::add),
            new Prompts(answers, controls.operator(), log::add),
            log);
  }

  /** Asks all nodes at once, so that silent ones cost one time-out between them. */
  private void identify() {
    if (controls.identifies() && !controls.cancellation().isRequested()) {
      List<CompletableFuture<Void>> asked =
          services.links().values().stream().map(NodeLink::identify).toList();
      connection
          .loop()
          .runUntil(
              () ->
                  asked.stream().allMatch(CompletableFuture::isDone)
                      || controls.cancellation().isRequested()
                      || connection.fault().isPresent(),
              Duration.ofSeconds(5));
      services.links().values().forEach(NodeLink::cancelTransfers);
    }
  }

  TestResult run(PlannedTest test) {
    safeStates =
        new SafeStates(connection, services, changes, Benches.safeBlocksAround(test.declaration()));
    List<Measurement> measurements = new ArrayList<>();
    Consumer<Measurement> record =
        measurement -> {
          if (measurements.size() == MOST_CHECKS) {
            throw new ValueException("a test may have a million checks at most");
          }
          measurements.add(measurement);
          services.log().measured(measurement);
        };
    connection.channels().values().forEach(Channel::reconnect);
    identify();
    Pacer pacer =
        new Pacer(connection.loop(), controls.cancellation()::isRequested, connection::fault);
    List<Timer> keepAlives = new ArrayList<>();
    List<TestEnded> endings = new ArrayList<>();
    Map<String, SafeOutcome> outcomes = new LinkedHashMap<>();
    try {
      Execution execution = new Execution(services, pacer, record, controls.debugger());
      execution
          .attempt(
              () -> {
                keepAlives.addAll(connection.startKeepAlives(bench));
                runBody(test, execution);
              })
          .ifPresent(endings::add);
      // A teardown may take its time. After an interruption, a guard or a broken bus, the outputs
      // cannot wait for it.
      boolean hurried =
          controls.cancellation().isRequested()
              || connection.fault().isPresent()
              || endings.stream().anyMatch(ending -> ending.cause() == TestEnded.Cause.GUARD);
      test.fixture(false)
          .ifPresent(
              teardown -> {
                if (hurried) {
                  makeSafe(outcomes);
                }
                tearDown(teardown, hurried, record).ifPresent(endings::add);
              });
    } finally {
      makeSafe(outcomes);
      keepAlives.forEach(Timer::cancel);
    }
    Duration duration = pacer.elapsed();
    identify();
    endings.stream()
        .skip(1)
        .forEach(later -> services.log().add("The teardown failed too: " + later.getMessage()));
    Verdict verdict =
        outcomes.values().stream()
                .anyMatch(outcome -> outcome.state() == SafeOutcome.State.UNCONFIRMED)
            ? Verdict.DEVICE_ERROR
            : endings.stream()
                .map(TestEnded::verdict)
                .findFirst()
                .orElse(
                    measurements.stream().allMatch(Measurement::passed)
                        ? Verdict.PASSED
                        : Verdict.FAILED);
    Map<String, Identity> identities = new HashMap<>();
    services.links().forEach((name, link) -> link.identity().map(it -> identities.put(name, it)));
    return new TestResult(
        test,
        verdict,
        endings.stream().map(TestEnded::getMessage).findFirst(),
        List.copyOf(measurements),
        services.log().emergencies(),
        services.log().close(),
        List.copyOf(outcomes.values()),
        Map.copyOf(identities),
        duration);
  }

  /** Injected faults end with their test. */
  private void makeSafe(Map<String, SafeOutcome> outcomes) {
    if (services.buses().takeInjected()) {
      connection.simulations().values().forEach(SimulatedBench::clearFaults);
    }
    safeStates.reach().forEach(outcome -> outcomes.put(outcome.node(), outcome));
  }

  /** The guards of the setup last as long as the test. */
  private static void runBody(PlannedTest test, Execution execution) {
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
                    .runKeepingGuards(setup.getBody()));
    activation.run(test.declaration().getBody());
  }

  private Optional<TestEnded> tearDown(
      Fixture teardown, boolean hurried, Consumer<Measurement> record) {
    boolean interrupted = controls.cancellation().isRequested();
    Pacer pacer =
        new Pacer(
            connection.loop(),
            () -> !interrupted && controls.cancellation().isRequested(),
            connection::fault);
    pacer.limitTo(hurried ? HURRIED_TEARDOWN_LIMIT : TEARDOWN_LIMIT);
    Execution execution =
        new Execution(services, pacer, record, controls.debugger().filter(any -> !interrupted));
    return execution.attempt(
        () -> new Activation(execution, Optional.empty()).run(teardown.getBody()));
  }
}
