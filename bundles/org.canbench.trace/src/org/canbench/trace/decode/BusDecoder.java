package org.canbench.trace.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.Node;
import org.canbench.device.dbc.Dbc;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.model.Pdo;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.BusSettings;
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
  private final TraceDecoder.NewIds newIds;
  private boolean hasCanopenNodes;
  private boolean assumesCanopen;
  private final BusWatch watch;
  private final LssFollower lss = new LssFollower(this::renumber);
  private final List<TracedNode> nodes = new ArrayList<>();
  private final Route[] standard = new Route[Frame.MAX_STANDARD_ID + 1];
  private final Map<Integer, Route> extended = new HashMap<>();
  private final Map<Identifier, Route> unchanging = new HashMap<>();
  private final Set<Identifier> shownRaw = new HashSet<>();
  private List<Node> described;
  private final J1939Follower j1939;
  private final Meaning error;

  BusDecoder(
      String bus,
      List<Node> described,
      Dbc database,
      BusSettings settings,
      TraceDecoder.NewIds newIds) {
    this.newIds = newIds;
    this.bus = bus;
    this.database = database;

    j1939 = new J1939Follower(database);
    watch = new BusWatch(log, settings);
    describe(described);
    error =
        new Meaning(
            new Identifier(bus, Identifier.ERRORS, false),
            NodeLabel.NONE,
            Service.ERROR,
            Meaning.Words.of(frame -> new Incident.ErrorFrame(frame.id, frame.head()).meaning()));
  }

  /** Replaces the bench's nodes. The findings stay, as does what is known of other nodes. */
  void describe(List<Node> bench) {
    described = bench;
    nodes.removeIf(
        node ->
            node.described().isPresent()
                || bench.stream().anyMatch(named -> named.number() == node.label().number()));
    bench.forEach(node -> add(node.number(), Optional.of(node)));
    hasCanopenNodes = bench.stream().anyMatch(node -> node.dictionary().isPresent());
    assumesCanopen = hasCanopenNodes || bench.isEmpty();
    if (hasCanopenNodes) {
      log.confirmCanopen();
    }
    forgetRoutes();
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
      shownRaw.removeIf(Identifier::extended);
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

  private TracedNode add(int number, Optional<Node> known) {
    TracedNode node = new TracedNode(bus, number, known, log, shownRaw, this::forgetRoutes);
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
                    key -> j1939.route(key).orElseGet(() -> always(meaningOf(key, message)))));
  }

  private static Route always(Meaning meaning) {
    return frame -> meaning;
  }

  private Meaning meaningOf(Identifier identifier, Optional<DbcMessage> message) {
    if (message.isPresent()) {
      return new DbcDecoder(message.get(), false).meaning(identifier);
    }
    shownRaw.add(identifier);
    return new Meaning(
        identifier,
        NodeLabel.NONE,
        Service.UNKNOWN,
        Meaning.Words.fixed(""),
        List.of(),
        () -> Reading.raw(identifier));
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
    Optional<TracedNode> moved = nodeOf(chosen);
    moved.ifPresent(node -> node.liveness.expectBootUp());
    newIds.given(bus, moved.map(node -> node.label().number()).orElse(chosen.nodeId()), nodeId);
    if (!Lss.isNodeId(nodeId)) {
      return;
    }
    TracedNode there = withId(nodeId);
    if (there.described().isEmpty()) {
      moved
          .filter(node -> node.described().isPresent())
          .or(() -> movedAwayFrom(nodeId, chosen))
          .ifPresent(
              node -> {
                nodes.removeAll(List.of(node, there));
                add(nodeId, node.described().map(known -> known.renumbered(nodeId)));
                forgetRoutes();
              });
    }
    withId(nodeId).numbered(chosen.serial());
  }

  private static boolean couldBe(Node node, LssFollower.Chosen chosen) {
    return node.dictionary().isPresent()
        && (chosen.vendor() < 0
            || node.type().couldBe(new Identity(chosen.vendor(), chosen.product(), 0, 0)));
  }

  private Optional<TracedNode> nodeOf(LssFollower.Chosen chosen) {
    List<TracedNode> possible =
        nodes.stream()
            .filter(node -> node.described().map(known -> couldBe(known, chosen)).orElse(true))
            .toList();
    List<TracedNode> alike =
        possible.stream().filter(node -> node.described().isPresent()).toList();
    return Stream.of(
            nodes.stream()
                .filter(node -> node.isCanopen() && node.label().number() == chosen.nodeId()),
            possible.stream()
                .filter(node -> node.serial().equals(OptionalLong.of(chosen.serial()))),
            alike.stream()
                .filter(
                    node ->
                        alike.size() == 1
                            && chosen.nodeId() < 0
                            && !node.isOtherThan(chosen.serial())))
        .flatMap(candidates -> candidates)
        .findFirst();
  }

  /** A device that takes an ID of the bench takes its name too, unless a serial number says no. */
  private Optional<TracedNode> movedAwayFrom(int nodeId, LssFollower.Chosen chosen) {
    return described.stream()
        .filter(node -> node.number() == nodeId && node.serial().isEmpty() && couldBe(node, chosen))
        .flatMap(own -> nodes.stream().filter(node -> node.label().name().equals(own.name())))
        .findFirst();
  }

  void finish(long end) {
    watch.finish(end);
    nodes.forEach(node -> node.finish(end));
  }
}
