package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.connection.Connection;
import org.canbench.connection.DeviceLink;
import org.canbench.connection.NodeLink;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.lang.ast.Safe;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.transport.TaskLoop;

/** Takes the devices that a test has changed to their safe state. */
final class SafeStates {
  private static final Duration SAFE_BLOCK_LIMIT = Duration.ofMinutes(10);
  private static final Duration FIRST_RECONNECT = Duration.ofSeconds(1);
  private static final Duration LAST_RECONNECT = Duration.ofSeconds(10);
  private static final Duration RECONNECT_PERIOD = Duration.ofMillis(200);

  private final Connection connection;
  private final TaskLoop loop;
  private final SessionServices services;
  private final Changes changes;
  private final Map<String, Safe> blocks;
  private final Map<Node, SafeOutcome> outcomes = new LinkedHashMap<>();
  private final Set<Node> disturbed = new LinkedHashSet<>();

  /** {@code blocks} goes by the names of the nodes. */
  SafeStates(SessionServices services, Map<String, Safe> blocks) {
    this.services = services;
    this.blocks = blocks;
    connection = services.connection();
    changes = services.changes();
    loop = connection.loop();
  }

  /**
   * In the reverse order of their first changes, so that what was switched on last goes off first.
   * A device that a safe block changes gets its own turn too. Whatever goes wrong, every changed
   * device has an outcome.
   */
  List<SafeOutcome> reach() {
    try {
      makeAllSafe(FIRST_RECONNECT);
      makeAllSafe(LAST_RECONNECT);
      for (Node node : List.copyOf(disturbed)) {
        outcomes.put(node, makeSafe(node));
      }
    } catch (RuntimeException | Error e) {
      String reason = OwnFaults.describe(e);
      for (Node node : changes.all()) {
        if (!outcomes.containsKey(node) || disturbed.contains(node)) {
          outcomes.put(node, new SafeOutcome(node.name(), SafeOutcome.State.UNCONFIRMED, reason));
        }
      }
    }
    outcomes.forEach(changes::settle);
    return List.copyOf(outcomes.values());
  }

  /** Devices on a bus that does not come back at once wait until the others are safe. */
  private void makeAllSafe(Duration patience) {
    boolean lastChance = patience.equals(LAST_RECONNECT);
    Set<Node> seen = new HashSet<>(outcomes.keySet());
    Set<Bus> down = new HashSet<>();
    for (Optional<Node> next = changes.lastExcept(seen);
        next.isPresent();
        next = changes.lastExcept(seen)) {
      Node node = next.get();
      seen.add(node);
      if (node.description().hasSafeBlock()
          && !down.contains(node.bus())
          && !reconnect(node, patience)) {
        down.add(node.bus());
      }
      if (!down.contains(node.bus()) || lastChance) {
        SafeOutcome outcome = makeSafeWatchingOthers(node);
        // A block that the bus cut short gets one more try.
        if (!outcome.isUnconfirmed() || connection.faultOf(node).isEmpty() || lastChance) {
          outcomes.put(node, outcome);
        }
      }
    }
  }

  /**
   * A device that was confirmed, and that this block commands, must be confirmed again. Not so one
   * of the same kind, whose own block has sent the same broadcast.
   */
  private SafeOutcome makeSafeWatchingOthers(Node node) {
    Map<Node, Long> before = new LinkedHashMap<>();
    outcomes.forEach(
        (other, outcome) -> {
          if (outcome.state() == SafeOutcome.State.CONFIRMED && !other.isSiblingOf(node)) {
            before.put(other, connection.linkOf(other).commands());
          }
        });
    SafeOutcome outcome = makeSafe(node);
    before.forEach(
        (other, commands) -> {
          if (connection.linkOf(other).commands() != commands) {
            disturbed.add(other);
          }
        });
    return outcome;
  }

  private boolean reconnect(Node node, Duration patience) {
    Duration deadline = loop.now().plus(patience);
    connection
        .faultOf(node)
        .ifPresent(
            cause ->
                services
                    .log()
                    .add(
                        "Reconnecting to "
                            + (node.isInstrument() ? "" : "the bus ")
                            + node.bus().name()
                            + " to reach the safe state"));
    connection.reconnect(node);
    while (connection.faultOf(node).isPresent() && loop.now().compareTo(deadline) < 0) {
      loop.runFor(RECONNECT_PERIOD);
      connection.reconnect(node);
    }
    return connection.faultOf(node).isEmpty();
  }

  private SafeOutcome makeSafe(Node node) {
    Safe safe = blocks.get(node.name());
    if (safe == null) {
      return new SafeOutcome(node.name(), SafeOutcome.State.NOT_DESCRIBED, "");
    }
    DeviceLink link = connection.linkOf(node);
    Cleanup cleanup = new Cleanup(services.log());
    List<String> failedChecks = new ArrayList<>();
    Consumer<Measurement> onCheck =
        check -> {
          if (!check.passed() && failedChecks.isEmpty()) {
            failedChecks.add(check.location() + ": " + check);
          }
        };
    try (Pacer pacer = new Pacer(loop, () -> false, () -> connection.faultOf(node))) {
      pacer.limitTo(SAFE_BLOCK_LIMIT);
      Execution execution =
          new Execution(services, pacer, onCheck).cleaningUp(cleanup).confirming(link);
      services.log().follow(execution);
      Optional<TestEnded> ending =
          execution.attempt(
              () -> {
                if (link instanceof NodeLink canopen && canopen.isStopped()) {
                  // A stopped node ignores SDO.
                  execution.access(node.name()).command(NmtCommand.ENTER_PRE_OPERATIONAL);
                }
                new Activation(execution, Optional.of(node.name())).run(safe.getBody());
              });
      // A device that still refuses us obeys somebody else, whatever it shows at this moment.
      boolean confirmed =
          !cleanup.isRefusing()
              && ending.isEmpty()
              && failedChecks.isEmpty()
              && execution.evidence().confirms();
      // The device's own word outweighs a command that failed, but not a question left unanswered.
      List<String> doubts =
          Stream.of(
                  cleanup.failures().stream()
                      .filter(failure -> !confirmed || !failure.ofCommand())
                      .limit(1)
                      .map(failure -> failure.cause().getMessage()),
                  ending.stream().map(TestEnded::getMessage),
                  failedChecks.stream())
              .flatMap(Function.identity())
              .toList();
      return new SafeOutcome(
          node.name(),
          !doubts.isEmpty()
              ? SafeOutcome.State.UNCONFIRMED
              : confirmed ? SafeOutcome.State.CONFIRMED : SafeOutcome.State.NOT_READ_BACK,
          String.join(". ", doubts));
    }
  }
}
