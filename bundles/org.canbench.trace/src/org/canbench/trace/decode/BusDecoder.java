package org.canbench.trace.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.Node;
import org.canbench.model.Pdo;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.dbc.Dbc;
import org.canbench.trace.dbc.DbcMessage;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/**
 * Finds out whose each identifier on one bus is: the bench's, a DBC file's, or CANopen's by
 * default.
 */
final class BusDecoder {
  private static final int MOST_EXTENDED = 100_000;
  private static final int SYNC = 0x80;

  final FindingLog log = new FindingLog();

  private final String bus;
  private final Dbc database;
  private final boolean hasCanopenNodes;
  private final boolean assumesCanopen;
  private final BusWatch watch;
  private final LssFollower lss = new LssFollower(this::renumber);
  private final List<TracedNode> nodes = new ArrayList<>();
  private final Route[] standard = new Route[Frame.MAX_STANDARD_ID + 1];
  private final Map<Integer, Route> extended = new HashMap<>();
  private final Map<Identifier, Route> unchanging = new HashMap<>();
  private final Meaning error;

  BusDecoder(String bus, List<Node> described, Dbc database, int bitRate) {
    this.bus = bus;
    this.database = database;
    watch = new BusWatch(log, bitRate);
    described.forEach(node -> add(node.number(), Optional.of(node)));
    hasCanopenNodes = nodes.stream().anyMatch(TracedNode::isCanopen);
    assumesCanopen = hasCanopenNodes || nodes.isEmpty();
    if (hasCanopenNodes) {
      log.confirmCanopen();
    }
    error =
        new Meaning(
            new Identifier(bus, Identifier.ERRORS, false),
            NodeLabel.NONE,
            Service.ERROR,
            Meaning.Words.of(frame -> new Incident.ErrorFrame(frame.id, frame.head()).meaning()));
  }

  Meaning decode(DecodedFrame frame) {
    if (frame.kind == TraceFrame.Kind.ERROR) {
      watch.error(frame);
      return error;
    }
    watch.frame(frame);
    Route route = frame.extended ? extended.get(frame.id) : standard[frame.id];
    return (route == null ? remember(Identifier.of(frame)) : route).decode(frame);
  }

  private Route remember(Identifier identifier) {
    if (extended.size() > MOST_EXTENDED) {
      extended.clear();
      unchanging.clear();
    }
    Route route = ofKnownNode(identifier).orElseGet(() -> ofOthers(identifier));
    for (int i = nodes.size() - 1; i >= 0; i--) {
      route = nodes.get(i).describing(identifier, route);
    }
    if (identifier.extended()) {
      extended.put(identifier.id(), route);
    } else {
      standard[identifier.id()] = route;
    }
    return route;
  }

  private void forgetRoutes() {
    Arrays.fill(standard, null);
    extended.clear();
  }

  private TracedNode add(int number, Optional<Node> described) {
    TracedNode node = new TracedNode(bus, number, described, log, this::forgetRoutes);
    nodes.add(node);
    return node;
  }

  private TracedNode withId(int nodeId) {
    return nodes.stream()
        .filter(node -> node.isCanopen() && node.label().number() == nodeId)
        .findFirst()
        .orElseGet(() -> add(nodeId, Optional.empty()));
  }

  private Optional<Route> ofKnownNode(Identifier identifier) {
    return nodes.stream()
        .filter(node -> node.described().isPresent())
        .flatMap(node -> node.serviceOn(identifier).stream())
        .findFirst()
        .or(() -> pdoOn(identifier, true, true))
        .or(() -> pdoOn(identifier, false, true));
  }

  private Optional<Route> pdoOn(Identifier identifier, boolean transmit, boolean valid) {
    return nodes.stream()
        .flatMap(
            node ->
                node
                    .pdos
                    .on(identifier, transmit, valid)
                    .map(pdo -> node.pdoRoute(identifier, pdo))
                    .stream())
        .findFirst();
  }

  private Route ofOthers(Identifier identifier) {
    Optional<DbcMessage> message = database.message(identifier.id(), identifier.extended());
    Optional<Route> canopen =
        assumesCanopen && !identifier.extended() && (message.isEmpty() || hasCanopenNodes)
            ? ofAll(identifier)
            : Optional.empty();
    return canopen
        .or(
            () ->
                Optional.of(identifier)
                    .filter(any -> assumesCanopen && message.isEmpty() && !identifier.extended())
                    .flatMap(this::byDefault))
        .orElseGet(
            () ->
                unchanging.computeIfAbsent(
                    identifier,
                    key ->
                        always(
                            message
                                .map(known -> meaningOf(known, key))
                                .orElseGet(
                                    () ->
                                        new Meaning(
                                            key,
                                            NodeLabel.NONE,
                                            Service.UNKNOWN,
                                            Meaning.Words.fixed(""),
                                            List.of(),
                                            () -> Reading.raw(key))))));
  }

  private static Route always(Meaning meaning) {
    return frame -> meaning;
  }

  private static Meaning meaningOf(DbcMessage message, Identifier identifier) {
    return new Meaning(
        identifier,
        new NodeLabel(message.sender(), -1),
        Service.DESCRIBED,
        Meaning.Words.of(
            frame -> {
              String signals =
                  message.signals().stream()
                      .filter(signal -> message.carries(signal, frame))
                      .map(
                          signal ->
                              signal.name()
                                  + " = "
                                  + signal
                                      .label(frame)
                                      .orElseGet(
                                          () ->
                                              (Reading.textOf(signal.value(frame))
                                                      + " "
                                                      + signal.unit())
                                                  .strip()))
                      .collect(Collectors.joining(", "));
              return message.name() + (signals.isEmpty() ? "" : ": " + signals);
            }),
        List.of(),
        () ->
            message.signals().stream()
                .map(
                    signal ->
                        new Reading(
                            message.name() + "." + signal.name(),
                            signal.unit(),
                            frame ->
                                message.carries(signal, frame) ? signal.value(frame) : Double.NaN))
                .toList());
  }

  /** The services that belong to no node. */
  private Optional<Route> ofAll(Identifier identifier) {
    return Optional.ofNullable(
        unchanging.computeIfAbsent(
            identifier,
            key ->
                switch (key.id()) {
                  case 0 -> nmt(key);
                  case SYNC ->
                      always(
                          new Meaning(
                              key,
                              NodeLabel.NONE,
                              Service.SYNC,
                              (frame, text) -> {
                                if (frame.dataLength() > 0) {
                                  text.add("counter ").decimal(frame.at(0));
                                } else {
                                  text.add("without counter");
                                }
                              }));
                  case 0x100 ->
                      always(
                          new Meaning(
                              key,
                              NodeLabel.NONE,
                              Service.TIME,
                              Meaning.Words.of(
                                  frame ->
                                      Optional.of(frame)
                                          .filter(TraceFrame::isClassic)
                                          .flatMap(
                                              any ->
                                                  TimeOfDay.in(
                                                      frame.toFrame(), TimeOfDay.DEFAULT_ID))
                                          .map(time -> time.time().toString().replace('T', ' '))
                                          .orElse("no valid time"))));
                  case Lss.MASTER_ID, Lss.SLAVE_ID -> lss.route(key);
                  default -> null;
                }));
  }

  private static Optional<NmtCommand> commandIn(TraceFrame frame) {
    return frame.isClassic() ? NmtCommand.in(frame.toFrame()) : Optional.empty();
  }

  private Route nmt(Identifier identifier) {
    Map<NodeLabel, Meaning> meanings = new HashMap<>();
    Meaning.Words words =
        Meaning.Words.of(
            frame ->
                commandIn(frame)
                    .map(
                        command ->
                            command + (frame.at(1) == NmtCommand.ALL_NODES ? " all nodes" : ""))
                    .orElse("unknown command"));
    return frame -> {
      Optional<NmtCommand> command = commandIn(frame);
      boolean toOne = command.isPresent() && Lss.isNodeId(frame.at(1));
      if (command
          .filter(
              given -> given == NmtCommand.RESET_NODE || given == NmtCommand.RESET_COMMUNICATION)
          .isPresent()) {
        (toOne ? List.of(withId(frame.at(1))) : nodes)
            .forEach(node -> node.liveness.expectBootUp());
      }
      return meanings.computeIfAbsent(
          toOne ? withId(frame.at(1)).label() : NodeLabel.NONE,
          label -> new Meaning(identifier, label, Service.NMT, words));
    };
  }

  /** The predefined connection set. */
  private Optional<Route> byDefault(Identifier identifier) {
    int nodeId = identifier.id() & 0x7F;
    int function = identifier.id() >> 7;
    if (nodeId == 0 || Set.of(0, 2, 13, 15).contains(function)) {
      return Optional.empty();
    }
    return pdoOn(identifier, true, false)
        .or(() -> withId(nodeId).serviceOn(identifier))
        .or(
            () ->
                Optional.of(
                    withId(nodeId)
                        .pdoRoute(identifier, new Pdo(function % 2 == 1, (function - 3) / 2))));
  }

  /**
   * A device keeps its name where it can be told: by its old ID, its serial number, or as the only
   * one of its kind.
   */
  private void renumber(LssFollower.Chosen chosen, int nodeId) {
    List<TracedNode> alike =
        nodes.stream()
            .filter(
                node ->
                    node.isCanopen()
                        && node.described()
                            .filter(
                                known ->
                                    chosen.vendor() < 0
                                        || known
                                            .type()
                                            .couldBe(
                                                new Identity(
                                                    chosen.vendor(), chosen.product(), 0, 0)))
                            .isPresent())
            .toList();
    Optional<TracedNode> moved =
        nodes.stream()
            .filter(
                node ->
                    node.isCanopen()
                        && (node.label().number() == chosen.nodeId()
                            || node.serial().equals(OptionalLong.of(chosen.serial()))))
            .findFirst()
            .or(
                () ->
                    alike.size() == 1 && chosen.nodeId() < 0
                        ? Optional.of(alike.get(0))
                        : Optional.empty());
    moved.ifPresent(node -> node.liveness.expectBootUp());
    if (Lss.isNodeId(nodeId)) {
      TracedNode there = withId(nodeId);
      moved
          .filter(node -> there.described().isEmpty())
          .ifPresent(
              node ->
                  node.described()
                      .ifPresent(
                          known -> {
                            nodes.removeAll(List.of(node, there));
                            add(nodeId, Optional.of(known.renumbered(nodeId)));
                            forgetRoutes();
                          }));
      withId(nodeId).liveness.expectBootUp();
    }
  }

  void finish(long end) {
    watch.finish(end);
    nodes.forEach(node -> node.finish(end));
  }
}
