package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.lang.ast.Safe;
import org.canbench.transport.EventLoop;

/** Takes the devices that a test has changed to their safe state. */
final class SafeStates {
  private static final Duration SAFE_BLOCK_LIMIT = Duration.ofMinutes(10);
  private static final Duration FIRST_RECONNECT = Duration.ofSeconds(1);
  private static final Duration LAST_RECONNECT = Duration.ofSeconds(10);
  private static final Duration RECONNECT_PERIOD = Duration.ofMillis(200);

  private final Connector.Connection connection;
  private final EventLoop loop;
  private final SessionServices services;
  private final Changes changes;

  private final Map<String, Safe> safeBlocks;

  SafeStates(
      Connector.Connection connection,
      SessionServices services,
      Changes changes,
      Map<String, Safe> safeBlocks) {
    this.safeBlocks = safeBlocks;
    this.connection = connection;
    this.services = services;
    this.changes = changes;
    loop = connection.loop();
  }

  /**
   * Last changed, first made safe. A device that a safe block changes gets its own turn too.
   * Devices on a bus that does not come back at once wait until the others are safe.
   */
  List<SafeOutcome> reach() {
    Map<Node, SafeOutcome> outcomes = new LinkedHashMap<>();
    for (Duration patience : List.of(FIRST_RECONNECT, LAST_RECONNECT)) {
      Set<Node> seen = new HashSet<>(outcomes.keySet());
      Set<Bus> down = new HashSet<>();
      for (Optional<Node> next = changes.lastExcept(seen);
          next.isPresent();
          next = changes.lastExcept(seen)) {
        Node node = next.get();
        seen.add(node);
        if (node.description().hasSafeBlock()
            && !down.contains(node.bus())
            && !reconnect(node.bus(), patience)) {
          down.add(node.bus());
        }
        if (!down.contains(node.bus()) || patience.equals(LAST_RECONNECT)) {
          SafeOutcome outcome = makeSafe(services.links().get(node.name()));
          // A block that the bus cut short gets one more try.
          if (outcome.state() != SafeOutcome.State.UNCONFIRMED
              || connection.faultOf(node.bus()).isEmpty()
              || patience.equals(LAST_RECONNECT)) {
            outcomes.put(node, outcome);
          }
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
            cause ->
                services
                    .log()
                    .add("Reconnecting to the bus " + bus.name() + " to reach the safe state"));
    connection.channels().get(bus).reconnect();
    while (connection.faultOf(bus).isPresent() && loop.now().compareTo(deadline) < 0) {
      loop.runFor(RECONNECT_PERIOD);
      connection.channels().get(bus).reconnect();
    }
    return connection.faultOf(bus).isEmpty();
  }

  private SafeOutcome makeSafe(NodeLink link) {
    Node node = link.node();
    Optional<Safe> safe = Optional.ofNullable(safeBlocks.get(node.name()));
    if (safe.isEmpty()) {
      return new SafeOutcome(node.name(), SafeOutcome.State.NOT_DESCRIBED, "");
    }
    Pacer pacer = new Pacer(loop, () -> false, () -> connection.faultOf(node.bus()));
    pacer.limitTo(SAFE_BLOCK_LIMIT);
    List<Measurement> checks = new ArrayList<>();
    Execution execution = new Execution(services, pacer, checks::add, Optional.empty());

    return execution
        .attempt(
            () -> {
              if (link.isStopped()) {
                // A stopped node ignores SDO.
                link.command(NmtCommand.ENTER_PRE_OPERATIONAL, pacer);
              }
              new Activation(execution, Optional.of(node.name())).run(safe.get().getBody());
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
