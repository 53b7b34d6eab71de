package org.canbench.installation.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.commissioning.FoundNode;
import org.canbench.connection.BusOwner;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.model.Address;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;

/** What was last learned of each node. The loop fills it, and views read it on their thread. */
public final class NetworkState {
  private static final int NODE_BITS = 0x7F;
  private static final int SDO_ANSWER = 0x580;

  private record Seat(String bus, int number) {}

  /** What a node's state is known from. */
  public enum Sign {
    HEARTBEAT("heartbeat"),
    GUARDING("guarding"),
    BOOT_UP("boot-up"),
    COMMAND("NMT command"),
    PDO("PDO"),
    ANSWER("SDO answer"),
    FRAME("frame");

    private final String words;

    Sign(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** {@code state} is empty if the sign shows only that the node is there. */
  public record Clue(Optional<NmtState> state, Sign sign, Duration time) {}

  /**
   * One line of the Network view.
   *
   * @param number differs from that of the node where LSS has given it another ID
   */
  public record Row(
      Bus bus,
      int number,
      Optional<Node> node,
      Optional<FoundNode> found,
      Optional<Clue> clue,
      Duration now,
      Optional<Emergency> emergency) {
    public boolean isCanopen() {
      return node.map(known -> known.dictionary().isPresent()).orElse(true);
    }

    public Optional<Duration> age() {
      return clue.map(last -> now.minus(last.time()));
    }

    /** Whether two heartbeats in a row are missing. */
    public boolean isLate() {
      long period =
          node.flatMap(Node::configuration)
              .map(file -> file.integer(Address.of(0x1017)).orElse(0))
              .orElse(0L);
      return period > 0
          && clue.filter(last -> last.sign() == Sign.HEARTBEAT).isPresent()
          && age().orElseThrow().toMillis() > 2 * period;
    }

    public String state() {
      if (!isCanopen()) {
        return "plain CAN";
      }
      return isLate()
          ? "LOST"
          : clue.map(last -> last.state().map(NmtState::toString).orElse("answers"))
              .orElse("not heard yet");
    }

    public boolean needsAttention() {
      return isLate()
          || found.filter(FoundNode::shared).isPresent()
          || emergency.filter(last -> last.code() > 0xFF).isPresent();
    }
  }

  private final Map<Seat, Clue> clues = new HashMap<>();
  private final Map<Seat, HeartbeatConsumer.Beat> beats = new HashMap<>();
  private final Map<Seat, Emergency> emergencies = new HashMap<>();
  private final Map<Seat, FoundNode> found = new HashMap<>();
  private final Map<String, Duration> plainHeard = new HashMap<>();

  /** The seat of the node that sends each TPDO, by the bus and the identifier. */
  private final Map<Seat, Seat> tpdos = new HashMap<>();

  /** The IDs that LSS has given to nodes of the bench, by their names. */
  private final Map<String, Integer> givenIds = new HashMap<>();

  /** The nodes that owe an answer to node guarding, which looks just like a heartbeat. */
  private final Set<Seat> guarded = new HashSet<>();

  private Bench bench = Bench.EMPTY;
  private Duration now = Duration.ZERO;

  /** To be called regularly on the connection's loop. */
  public synchronized void update(Connection connection, Bench current) {
    if (bench != current) {
      describe(current);
    }
    now = connection.loop().now();
    for (BusOwner owner : connection.owners()) {
      owner
          .canopenLinks()
          .forEach(
              (nodeId, link) -> {
                Seat seat = new Seat(owner.bus().name(), nodeId);
                link.lastBeat().ifPresent(beat -> takeBeat(seat, beat));
                link.lastEmergency().ifPresent(news -> emergencies.put(seat, news));
              });
    }
    for (Node node : connection.bench().nodes()) {
      if (node.dictionary().isEmpty()) {
        connection.link(node).lastFrame().ifPresent(time -> plainHeard.put(node.name(), time));
      }
    }
  }

  private void describe(Bench edited) {
    Set<String> unmoved =
        edited.nodes().stream()
            .filter(
                node ->
                    bench.nodes().stream().anyMatch(old -> old.toString().equals(node.toString())))
            .map(Node::name)
            .collect(Collectors.toSet());
    givenIds.keySet().retainAll(unmoved);
    bench = edited;
    tpdos.clear();
    for (Bus bus : bench.buses()) {
      for (PlannedPdo planned :
          PlannedPdo.on(bench, bus, node -> node.configuration().orElseThrow())) {
        CobId id = planned.settings().cobId();
        if (planned.pdo().transmit() && id.isValid() && !id.isExtended()) {
          tpdos.put(
              new Seat(bus.name(), id.canId()), new Seat(bus.name(), planned.node().number()));
        }
      }
    }
  }

  /** A node that has announced its start is pre-operational, until something shows otherwise. */
  private void takeBeat(Seat seat, HeartbeatConsumer.Beat beat) {
    Clue known = clues.get(seat);
    // An SDO answer can come before the beat is looked at, and tells only that the node is not
    // stopped.
    if (!beat.equals(beats.put(seat, beat))
        && (known == null
            || known.time().compareTo(beat.time()) <= 0
            || known.state().isEmpty() && beat.state() != NmtState.STOPPED)) {
      clues.put(
          seat,
          beat.state() == NmtState.BOOT_UP
              ? new Clue(Optional.of(NmtState.PRE_OPERATIONAL), Sign.BOOT_UP, beat.time())
              : new Clue(
                  Optional.of(beat.state()),
                  guarded.remove(seat) ? Sign.GUARDING : Sign.HEARTBEAT,
                  beat.time()));
    }
  }

  /** Learns from the frames that are no heartbeats, which is all there is of a node without one. */
  public synchronized void hear(TraceRecord record, Duration time) {
    Frame frame = record.frame();
    if (frame.isExtended() || frame.isFd()) {
      return;
    } else if (frame.isRemote()) {
      if ((frame.id() & ~NODE_BITS) == NmtState.HEARTBEAT_BASE) {
        guarded.add(new Seat(record.bus(), frame.id() & NODE_BITS));
      }
    } else if (frame.id() == 0) {
      NmtCommand.in(frame)
          .ifPresent(command -> commanded(record.bus(), frame.at(1), command, time));
    } else if (!record.sent() && (frame.id() & ~NODE_BITS) == SDO_ANSWER && frame.length() >= 4) {
      Seat seat = new Seat(record.bus(), frame.id() & NODE_BITS);
      Optional<NmtState> state =
          Optional.ofNullable(clues.get(seat))
              .flatMap(Clue::state)
              .filter(known -> known != NmtState.STOPPED);
      if (state.isEmpty() && (clues.containsKey(seat) || namedAt(seat).isPresent())) {
        clues.put(seat, new Clue(state, Sign.ANSWER, time));
      }
    } else if (!record.sent()) {
      Seat seat = tpdos.get(new Seat(record.bus(), frame.id()));
      Clue known = clues.get(seat);
      Optional<NmtState> operational = Optional.of(NmtState.OPERATIONAL);
      // Some devices send PDOs in any state, so their heartbeat has the last word.
      if (seat != null && (known == null || known.sign() != Sign.HEARTBEAT)) {
        clues.put(seat, new Clue(operational, Sign.PDO, time));
      }
    }
  }

  /** Only for nodes that have been heard: a command shows nothing of one that is not there. */
  private void commanded(String bus, int nodeId, NmtCommand command, Duration time) {
    NmtState state =
        switch (command) {
          case START -> NmtState.OPERATIONAL;
          case STOP -> NmtState.STOPPED;
          case ENTER_PRE_OPERATIONAL -> NmtState.PRE_OPERATIONAL;
          default -> NmtState.BOOT_UP;
        };
    clues.replaceAll(
        (seat, known) ->
            seat.bus().equals(bus)
                    && (nodeId == NmtCommand.ALL_NODES || nodeId == seat.number())
                    && !(known.sign() == Sign.HEARTBEAT && hasHeartbeat(seat))
                ? new Clue(Optional.of(state), Sign.COMMAND, time)
                : known);
  }

  private boolean hasHeartbeat(Seat seat) {
    return namedAt(seat)
        .flatMap(Node::configuration)
        .filter(file -> file.integer(Address.of(0x1017)).orElse(0) > 0)
        .isPresent();
  }

  private Optional<Node> namedAt(Seat seat) {
    return bench.nodes().stream()
        .filter(node -> node.dictionary().isPresent() && node.bus().name().equals(seat.bus()))
        .filter(node -> givenIds.getOrDefault(node.name(), node.number()) == seat.number())
        .findFirst();
  }

  /** LSS has given a device another ID. It keeps its name, unless the bench has a node there. */
  public synchronized void renumbered(String bus, int from, int to) {
    Seat old = new Seat(bus, from);
    if (from != to) {
      if (Lss.isNodeId(to) && namedAt(new Seat(bus, to)).isEmpty()) {
        namedAt(old).ifPresent(node -> givenIds.put(node.name(), to));
      }
      clues.remove(old);
      found.remove(old);
    }
  }

  /** Forgets the nodes that the scan no longer found. */
  public synchronized void scanned(Bus bus, List<FoundNode> nodes) {
    found.keySet().removeIf(seat -> seat.bus().equals(bus.name()));
    nodes.forEach(node -> found.put(new Seat(bus.name(), node.nodeId()), node));
    clues.keySet().removeIf(seat -> seat.bus().equals(bus.name()) && !found.containsKey(seat));
    found
        .keySet()
        .forEach(seat -> clues.putIfAbsent(seat, new Clue(Optional.empty(), Sign.ANSWER, now)));
  }

  public synchronized List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (Bus bus : bench.buses()) {
      for (int id = 1; id <= NODE_BITS; id++) {
        Seat seat = new Seat(bus.name(), id);
        Optional<Node> node = namedAt(seat);
        if (node.isPresent() || clues.containsKey(seat)) {
          rows.add(
              new Row(
                  bus,
                  id,
                  node,
                  Optional.ofNullable(found.get(seat)),
                  Optional.ofNullable(clues.get(seat)),
                  now,
                  Optional.ofNullable(emergencies.get(seat))));
        }
      }
      for (Node node : bench.nodesOn(bus)) {
        if (node.dictionary().isEmpty()) {
          Optional<Clue> clue =
              Optional.ofNullable(plainHeard.get(node.name()))
                  .map(time -> new Clue(Optional.empty(), Sign.FRAME, time));
          rows.add(
              new Row(
                  bus,
                  node.number(),
                  Optional.of(node),
                  Optional.empty(),
                  clue,
                  now,
                  Optional.empty()));
        }
      }
    }
    return rows;
  }
}
