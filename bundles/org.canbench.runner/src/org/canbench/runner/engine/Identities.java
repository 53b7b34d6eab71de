package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.connection.Connection;
import org.canbench.connection.InstrumentException;
import org.canbench.connection.InstrumentLink;
import org.canbench.device.Node;
import org.canbench.installation.Claims;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;

/** Asks the CANopen nodes and the instruments who they are, for the report. */
final class Identities {
  private static final Duration LONGEST = Duration.ofSeconds(5);

  private final Connection connection;
  private final Claims claims;
  private final Map<String, Identity> known = new HashMap<>();

  Identities(Connection connection, Claims claims) {
    this.connection = connection;
    this.claims = claims;
  }

  /** By the names of the nodes that have answered. */
  Map<String, Identity> known() {
    return Map.copyOf(known);
  }

  /** The answers to *IDN?, by the names of the instruments. */
  Map<String, String> ofInstruments() {
    Map<String, String> answers = new HashMap<>();
    for (Node node : connection.bench().instruments()) {
      connection.instrument(node).identity().ifPresent(text -> answers.put(node.name(), text));
    }
    return Map.copyOf(answers);
  }

  /**
   * Connects to the instruments that the run uses, so that nothing is switched on while a meter is
   * missing. The result tells of the first that does not answer.
   */
  Optional<String> reachInstruments(BooleanSupplier cancelled) {
    for (Node node : connection.bench().instruments()) {
      InstrumentLink link = connection.instrument(node);
      try {
        if (claims.holds(node) || link.isSimulated()) {
          link.identify(cancelled);
        }
      } catch (InstrumentException e) {
        return Optional.of(node + " " + e.getMessage()).filter(any -> !cancelled.getAsBoolean());
      }
    }
    return Optional.empty();
  }

  /** Asks all that are not known at once, so that silent ones cost one time-out between them. */
  void ask(BooleanSupplier cancelled) {
    TaskLoop loop = connection.loop();
    Duration end = loop.now().plus(LONGEST);
    Timer wakeUp = loop.after(LONGEST, () -> {});
    BooleanSupplier givenUp = () -> cancelled.getAsBoolean() || loop.now().compareTo(end) >= 0;
    List<TaskLoop.Task> tasks = new ArrayList<>();
    try {
      for (Node node : connection.bench().nodes()) {
        if (node.dictionary().isPresent()
            && !known.containsKey(node.name())
            && !claims.isHeldElsewhere(node)
            && !connection.link(node).isStopped()
            && !cancelled.getAsBoolean()) {
          tasks.add(loop.start(() -> ask(node, givenUp)));
        }
      }
    } finally {
      loop.await(() -> tasks.stream().allMatch(TaskLoop.Task::isDone));
      wakeUp.cancel();
    }
  }

  /** A part that the node refuses is zero. */
  private void ask(Node node, BooleanSupplier givenUp) {
    RemoteNode remote =
        connection.link(node).sdo(node.endpoint(), node.endpoint().settings(), givenUp);
    long[] parts = new long[Identity.PARTS];
    for (int part = 0; part < parts.length; part++) {
      try {
        parts[part] =
            DataType.UNSIGNED32.patternOf(
                Arrays.copyOf(remote.read(new Address(0x1018, part + 1)), 4));
      } catch (SdoException e) {
        if (part == 0 || e.kind() != SdoException.Cause.REFUSED) {
          return;
        }
      }
    }
    known.put(node.name(), Identity.of(parts));
  }
}
