package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.bench.Bench;
import org.canbench.bench.Bus;
import org.canbench.bench.Node;
import org.canbench.canopen.NmtCommand;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Safe;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Timer;

/** Runs tests on one connected bench, and leaves its devices safe after each. */
final class Session {
  private static final Duration SAFE_BLOCK_LIMIT = Duration.ofMinutes(10);

  private static final Duration FIRST_RECONNECT = Duration.ofSeconds(1);
  private static final Duration LAST_RECONNECT = Duration.ofSeconds(10);
  private static final Duration RECONNECT_PERIOD = Duration.ofMillis(200);

  private final Connector.Connection connection;
  private final EventLoop loop;
  private final Map<NodeDecl, NodeLink> links = new LinkedHashMap<>();
  private final Changes changes;
  private final TestLog log;
  private final Bench bench;
  private final BenchWork work;

  Session(Bench bench, Connector.Connection connection, TestLog log) {
    this.connection = connection;
    this.log = log;
    this.bench = bench;
    work = new BenchWork(bench, connection, links, log::add);
    loop = connection.loop();
    changes = new Changes(bench.nodes());
    for (Node node : bench.nodes()) {
      links.put(
          node.declaration(),
          new NodeLink(node, connection.channels().get(node.bus()), loop, changes, log::add));
    }
  }

  TestResult run(PlannedTest test, Cancellation cancellation) {
    List<Measurement> measurements = new ArrayList<>();
    List<Timer> keepAlives = new ArrayList<>();
    connection.channels().values().forEach(Channel::reconnect);
    Pacer pacer = new Pacer(loop, cancellation::isRequested, connection::fault);
    Execution execution = new Execution(links, work, pacer, measurements::add, log::add);
    log.follow(execution);
    Optional<TestEnded> ending;
    List<SafeOutcome> safeStates;
    try {
      ending =
          execution.guard(
              () -> {
                keepAlives.addAll(connection.startKeepAlives(bench));
                Activation activation = new Activation(execution, Optional.empty());
                test.arguments().forEach(activation::bind);
                Optional.ofNullable(test.declaration().getTimeout())
                    .ifPresent(
                        limit ->
                            pacer.limitTo(activation.evaluator().quantity(limit).toDuration()));
                activation.run(test.declaration().getBody());
              });
    } finally {
      safeStates = makeSafe();
      keepAlives.forEach(Timer::cancel);
    }
    Verdict verdict =
        ending
            .map(TestEnded::verdict)
            .orElse(
                measurements.stream().allMatch(Measurement::passed)
                    ? Verdict.PASSED
                    : Verdict.FAILED);
    if (safeStates.stream().anyMatch(outcome -> outcome.state() == SafeOutcome.State.UNCONFIRMED)) {
      verdict = Verdict.DEVICE_ERROR;
    }
    return new TestResult(
        test,
        verdict,
        ending.map(TestEnded::getMessage),
        List.copyOf(measurements),
        log.close(),
        safeStates,
        pacer.elapsed());
  }

  /**
   * Last changed, first made safe. A device that a safe block changes gets its own turn too.
   * Devices on a bus that does not come back at once wait until the others are safe.
   */
  private List<SafeOutcome> makeSafe() {
    Map<Node, SafeOutcome> outcomes = new LinkedHashMap<>();
    for (Duration patience : List.of(FIRST_RECONNECT, LAST_RECONNECT)) {
      Set<Node> seen = new HashSet<>(outcomes.keySet());
      Set<Bus> down = new HashSet<>();
      for (Optional<Node> next = changes.lastExcept(seen);
          next.isPresent();
          next = changes.lastExcept(seen)) {
        Node node = next.get();
        seen.add(node);
        if (node.member(Safe.class).isPresent()
            && !down.contains(node.bus())
            && !reconnect(node.bus(), patience)) {
          down.add(node.bus());
        }
        if (!down.contains(node.bus()) || patience.equals(LAST_RECONNECT)) {
          outcomes.put(node, makeSafe(links.get(node.declaration())));
        }
      }
    }
    changes.clear();
    return List.copyOf(outcomes.values());
  }

  private boolean reconnect(Bus bus, Duration patience) {
    Duration deadline = loop.now().plus(patience);
    connection
        .faultOf(bus)
        .ifPresent(
            cause -> log.add("Reconnecting to the bus " + bus.name() + " to reach the safe state"));
    connection.channels().get(bus).reconnect();
    while (connection.faultOf(bus).isPresent() && loop.now().compareTo(deadline) < 0) {
      loop.runFor(RECONNECT_PERIOD);
      connection.channels().get(bus).reconnect();
    }
    return connection.faultOf(bus).isEmpty();
  }

  private SafeOutcome makeSafe(NodeLink link) {
    Node node = link.node();
    Optional<Safe> safe = node.member(Safe.class);
    if (safe.isEmpty()) {
      return new SafeOutcome(node.name(), SafeOutcome.State.NOT_DESCRIBED, "");
    }
    Pacer pacer = new Pacer(loop, () -> false, () -> connection.faultOf(node.bus()));
    pacer.limitTo(SAFE_BLOCK_LIMIT);
    List<Measurement> checks = new ArrayList<>();
    Execution execution = new Execution(links, work, pacer, checks::add, log::add);
    log.follow(execution);
    return execution
        .guard(
            () -> {
              if (link.isStopped()) {
                // A stopped node ignores SDO.
                link.command(NmtCommand.ENTER_PRE_OPERATIONAL, pacer);
              }
              new Activation(execution, Optional.of(node.declaration())).run(safe.get().getBody());
            })
        .map(TestEnded::getMessage)
        .or(
            () ->
                checks.stream()
                    .filter(check -> !check.passed())
                    .findFirst()
                    .map(check -> check.location() + ": " + check))
        .map(reason -> new SafeOutcome(node.name(), SafeOutcome.State.UNCONFIRMED, reason))
        .orElseGet(
            () ->
                new SafeOutcome(
                    node.name(),
                    execution.hasReadBack()
                        ? SafeOutcome.State.CONFIRMED
                        : SafeOutcome.State.NOT_READ_BACK,
                    ""));
  }
}
