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
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.model.Address;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;

/** What each node has last said. The bus adds to it; views read it. */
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
  private final Map<List<String>, byte[]> frames = new HashMap<>();
  private Bench bench = Bench.EMPTY;
  private Duration now = Duration.ZERO;

  synchronized void describe(Bench described) {
    bench = described;
  }

  synchronized void setNow(Duration time) {
    now = time;
  }

  synchronized void add(TraceRecord record) {
    Frame frame = record.frame();
    now = record.time();
    boolean described = false;
    for (Node node : bench.nodes()) {
      for (FrameLayout message :
          node.bus().name().equals(record.bus()) ? node.layoutsOf(frame) : List.<FrameLayout>of()) {
        frames.put(List.of(node.name(), message.name()), frame.data());
        described = true;
      }
    }
    Seat seat = new Seat(record.bus(), frame.id() & 0x7F);
    if (described || seat.number() == 0) {
      return;
    }
    if (frame.carries(NmtState.HEARTBEAT_BASE + seat.number()) && frame.length() == 1) {
      NmtState.in(frame)
          .ifPresent(state -> beats.put(seat, new HeartbeatConsumer.Beat(state, now)));
    } else if (frame.carries(Emergency.BASE + seat.number())) {
      // Some devices say all the time that nothing is wrong.
      Emergency.in(frame)
          .filter(news -> !news.isAllClear() || emergencies.containsKey(seat))
          .ifPresent(news -> emergencies.put(seat, news));
    }
  }

  /** Forgets the nodes that the scan no longer found. */
  synchronized void scanned(Bus bus, List<FoundNode> nodes) {
    found.keySet().removeIf(seat -> seat.bus().equals(bus.name()));
    nodes.forEach(node -> found.put(new Seat(bus.name(), node.nodeId()), node));
    beats.keySet().removeIf(seat -> seat.bus().equals(bus.name()) && !found.containsKey(seat));
  }

  synchronized Optional<byte[]> newest(Node node, FrameLayout message) {
    return Optional.ofNullable(frames.get(List.of(node.name(), message.name())));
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
