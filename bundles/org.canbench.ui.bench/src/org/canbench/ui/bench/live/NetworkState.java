package org.canbench.ui.bench.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.commissioning.FoundNode;
import org.canbench.connection.BusOwner;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.model.Address;

/** What each node has last said. It is copied from the links, for views to read on their thread. */
final class NetworkState {

  private record Seat(String bus, int number) {}

  /** One line of the Network view. */
  record Row(
      Bus bus,
      int number,
      Optional<Node> node,
      Optional<FoundNode> found,
      Optional<NmtState> state,
      Optional<Duration> age,
      Optional<Emergency> emergency) {
    boolean isCanopen() {
      return node.map(known -> known.dictionary().isPresent()).orElse(true);
    }

    /** Whether two heartbeats in a row are missing. */
    boolean isLate() {
      long period =
          node.flatMap(Node::configuration)
              .map(file -> file.integer(Address.of(0x1017)).orElse(0))
              .orElse(0L);
      return period > 0
          && state.filter(known -> known != NmtState.BOOT_UP).isPresent()
          && age.filter(time -> time.toMillis() > 2 * period).isPresent();
    }

    boolean needsAttention() {
      return isLate()
          || found.filter(FoundNode::shared).isPresent()
          || emergency.filter(last -> last.code() > 0xFF).isPresent();
    }
  }

  private final Map<Seat, HeartbeatConsumer.Beat> beats = new HashMap<>();
  private final Map<Seat, Emergency> emergencies = new HashMap<>();
  private final Map<Seat, FoundNode> found = new HashMap<>();
  private final Map<String, Duration> scannedAt = new HashMap<>();
  private Bench bench = Bench.EMPTY;
  private Duration now = Duration.ZERO;

  /** To be called on the connection's loop. */
  synchronized void update(Connection connection) {
    bench = connection.bench();
    now = connection.loop().now();
    for (BusOwner owner : connection.owners()) {
      owner
          .canopenLinks()
          .forEach(
              (nodeId, link) -> {
                Seat seat = new Seat(owner.bus().name(), nodeId);
                link.lastBeat()
                    .filter(beat -> found.containsKey(seat) || isSinceScan(seat, beat))
                    .ifPresent(beat -> beats.put(seat, beat));
                link.lastEmergency().ifPresent(news -> emergencies.put(seat, news));
              });
    }
  }

  private boolean isSinceScan(Seat seat, HeartbeatConsumer.Beat beat) {
    return !scannedAt.containsKey(seat.bus())
        || beat.time().compareTo(scannedAt.get(seat.bus())) > 0;
  }

  /** Forgets the nodes that the scan no longer found. */
  synchronized void scanned(Bus bus, List<FoundNode> nodes) {
    scannedAt.put(bus.name(), now);
    found.keySet().removeIf(seat -> seat.bus().equals(bus.name()));
    nodes.forEach(node -> found.put(new Seat(bus.name(), node.nodeId()), node));
    beats.keySet().removeIf(seat -> seat.bus().equals(bus.name()) && !found.containsKey(seat));
  }

  synchronized List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (Bus bus : bench.buses()) {
      Map<Integer, Node> named =
          bench.canopenNodes(bus).stream().collect(Collectors.toMap(Node::number, node -> node));
      for (int id = 1; id <= 127; id++) {
        Seat seat = new Seat(bus.name(), id);
        Optional<HeartbeatConsumer.Beat> beat = Optional.ofNullable(beats.get(seat));
        if (named.containsKey(id) || beat.isPresent() || found.containsKey(seat)) {
          rows.add(
              new Row(
                  bus,
                  id,
                  Optional.ofNullable(named.get(id)),
                  Optional.ofNullable(found.get(seat)),
                  beat.map(HeartbeatConsumer.Beat::state),
                  beat.map(last -> now.minus(last.time())),
                  Optional.ofNullable(emergencies.get(seat))));
        }
      }
      bench.nodes().stream()
          .filter(node -> node.bus().equals(bus) && node.dictionary().isEmpty())
          .forEach(
              node ->
                  rows.add(
                      new Row(
                          bus,
                          node.number(),
                          Optional.of(node),
                          Optional.empty(),
                          Optional.empty(),
                          Optional.empty(),
                          Optional.empty())));
    }
    return rows;
  }
}
