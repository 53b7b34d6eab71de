package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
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

  private final EventLoop loop;
  private final Audience audience;
  private final Map<NodeDecl, NodeLink> links = new LinkedHashMap<>();
  private final Changes changes;
  private final List<String> log = new ArrayList<>();

  Session(Bench bench, Map<Bus, Channel> channels, EventLoop loop, Audience audience) {
    this.loop = loop;
    this.audience = audience;
    changes = new Changes(bench.nodes());
    for (Node node : bench.nodes()) {
      links.put(
          node.declaration(),
          new NodeLink(node, channels.get(node.bus()), loop, changes, this::log));
    }
  }

  private void log(String line) {
    log.add(line);
    audience.tell(listener -> listener.logged(line));
  }

  TestResult run(PlannedTest test, Cancellation cancellation) {
    List<Measurement> measurements = new ArrayList<>();
    List<Timer> keepAlives = new ArrayList<>();
    Pacer pacer = new Pacer(loop, cancellation::isRequested);
    Execution execution = new Execution(links, pacer, measurements::add, this::log);
    Optional<TestEnded> ending;
    List<SafeOutcome> safeStates;
    try {
      ending =
          execution.guard(
              () -> {
                links.values().forEach(link -> keepAlives.addAll(link.startKeepAlives()));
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
    TestResult result =
        new TestResult(
            test,
            verdict,
            ending.map(TestEnded::getMessage),
            List.copyOf(measurements),
            List.copyOf(log),
            safeStates,
            pacer.elapsed());
    log.clear();
    return result;
  }

  /** Last changed, first made safe. A device that a safe block changes gets its own turn too. */
  private List<SafeOutcome> makeSafe() {
    Map<Node, SafeOutcome> outcomes = new LinkedHashMap<>();
    for (Optional<Node> next = changes.lastExcept(Set.of());
        next.isPresent();
        next = changes.lastExcept(outcomes.keySet())) {
      outcomes.put(next.get(), makeSafe(links.get(next.get().declaration())));
    }
    changes.clear();
    return List.copyOf(outcomes.values());
  }

  private SafeOutcome makeSafe(NodeLink link) {
    Node node = link.node();
    Optional<Safe> safe = node.member(Safe.class);
    if (safe.isEmpty()) {
      return new SafeOutcome(node.name(), SafeOutcome.State.NOT_DESCRIBED, "");
    }
    Pacer pacer = new Pacer(loop, () -> false);
    pacer.limitTo(SAFE_BLOCK_LIMIT);
    List<Measurement> checks = new ArrayList<>();
    Execution execution = new Execution(links, pacer, checks::add, this::log);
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
