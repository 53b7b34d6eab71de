package org.canbench.connection;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.transport.Channel;
import org.canbench.transport.Diagnosis;
import org.canbench.transport.Frame;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;

/**
 * The one user of a bus's channel. All that we send goes through it, and it hands what arrives to
 * the links of the nodes. Used only by the tasks of its loop.
 */
public final class BusOwner {
  private static final int NODE_BITS = 0x7F;

  private final Bus bus;
  private final Channel channel;
  private final TaskLoop loop;
  private final boolean simulated;
  private final Turn lease;
  private final BusSync sync = new BusSync(this);
  private final Map<Integer, NodeLink> canopenLinks = new TreeMap<>();
  private final Map<String, NodeLink> benchLinks = new LinkedHashMap<>();
  private final Map<Integer, List<SdoClient>> clients = new HashMap<>();
  private final Map<Integer, NodeLink> requestIds = new HashMap<>();
  private final List<CobId> tpdos = new ArrayList<>();
  private final List<Consumer<Frame>> listeners = new CopyOnWriteArrayList<>();
  private final List<Sender> senders = new CopyOnWriteArrayList<>();
  private BusObserver observer = BusObserver.NONE;

  public BusOwner(Bus bus, Channel channel, TaskLoop loop, boolean simulated) {
    this.bus = bus;
    this.channel = channel;
    this.loop = loop;
    this.simulated = simulated;
    lease = new Turn(loop);
    channel.listen(this::receive);
  }

  /** Replaces the nodes that the bench puts on this bus. What they have said is kept. */
  public void describe(List<Node> nodes) {
    benchLinks.values().forEach(link -> link.describe(Optional.empty()));
    benchLinks.clear();
    requestIds.clear();
    tpdos.clear();
    for (Node node : nodes) {
      NodeLink link =
          node.dictionary().isPresent() ? link(node.number()) : new NodeLink(this, node.number());
      link.describe(Optional.of(node));
      benchLinks.put(node.name(), link);
      node.configuration()
          .ifPresent(
              file -> {
                requestIds.put(node.sdoChannel().requestId(), link);
                PlannedPdo.of(node, file).stream()
                    .filter(planned -> planned.pdo().transmit())
                    .forEach(planned -> tpdos.add(planned.settings().cobId()));
              });
    }
  }

  public Bus bus() {
    return bus;
  }

  public TaskLoop loop() {
    return loop;
  }

  public boolean isSimulated() {
    return simulated;
  }

  /** That of a CANopen node, whether or not the bench names it. */
  public NodeLink link(int nodeId) {
    return canopenLinks.computeIfAbsent(nodeId, id -> new NodeLink(this, id));
  }

  public NodeLink link(Node node) {
    return benchLinks.get(node.name());
  }

  /** By node ID: the CANopen nodes that the bench names, that have spoken, or that were asked. */
  public Map<Integer, NodeLink> canopenLinks() {
    return Collections.unmodifiableMap(canopenLinks);
  }

  public void observe(BusObserver newObserver) {
    observer = newObserver;
  }

  BusObserver observer() {
    return observer;
  }

  public Optional<String> fault() {
    return channel.fault();
  }

  public Optional<Diagnosis> diagnosis() {
    return channel.diagnosis();
  }

  /** Tries once to mend a broken bus. What was sent before the break does not start again. */
  public void reconnect() {
    if (fault().isPresent()) {
      stop(Set.of(Sender.Kind.FRAME, Sender.Kind.POLLING));
      benchLinks.values().forEach(link -> link.processData().forgetOutputs());
    }
    channel.reconnect();
  }

  /** Notes that something transmits, until the result is cancelled. */
  public Timer announce(Sender sender) {
    senders.add(sender);
    return () -> senders.remove(sender);
  }

  List<Sender> senders() {
    return senders;
  }

  void stop(Set<Sender.Kind> kinds) {
    senders.stream()
        .filter(sender -> kinds.contains(sender.kind()))
        .forEach(sender -> sender.stop().run());
  }

  public BusSync sync() {
    return sync;
  }

  public boolean carriesRemoteFrames() {
    return channel.carriesRemoteFrames();
  }

  /** Why this bus cannot carry the frame, if it cannot. */
  public Optional<String> objectionTo(Frame frame) {
    if (frame.isRemote() && !channel.carriesRemoteFrames()) {
      return Optional.of("the adapter of the bus " + bus.name() + " cannot send remote frames");
    }
    return frame.isFd() && !channel.carriesFdFrames()
        ? Optional.of(bus.fdRefusal())
        : Optional.empty();
  }

  /** Queues a frame. The links of the nodes that it commands learn of it when it leaves. */
  public void send(Frame frame) {
    send(frame, () -> {});
  }

  void send(Frame frame, Runnable whenSent) {
    channel.send(
        frame,
        () -> {
          noteSent(frame);
          whenSent.run();
        });
  }

  /** Returns once the frame has left; false if the bus is broken or overloaded, or on giving up. */
  public boolean sendAndWait(Frame frame, BooleanSupplier givenUp) {
    return channel.sendAndWait(frame, () -> noteSent(frame), loop, givenUp);
  }

  /** Sends a frame now and then at a period. It counts as no command. */
  public Timer keepAlive(Frame frame, Duration period) {
    channel.send(frame);
    return loop.every(period, () -> channel.send(frame));
  }

  /** For a link's own transfers, which it accounts for itself. */
  void transmit(Frame frame, Runnable whenSent) {
    channel.send(frame, whenSent);
  }

  /** The nodes of the bench whose descriptions take this frame. A broadcast has several. */
  public List<NodeLink> receiversOf(Frame frame) {
    return benchLinks.values().stream()
        .filter(link -> !link.node().orElseThrow().commandsIn(frame).isEmpty())
        .toList();
  }

  private void noteSent(Frame frame) {
    boolean isSync = sync.note(frame, true);
    benchLinks.values().forEach(link -> link.processData().noteSent(frame));
    receiversOf(frame).forEach(link -> link.commandLeft(frame));
    NmtCommand.in(frame)
        .ifPresent(command -> addressedBy(frame).forEach(link -> link.commandLeft(command)));
    if (frame.carries(Lss.MASTER_ID) && frame.length() >= 2 && frame.at(0) == Lss.SET_NODE_ID) {
      Optional.ofNullable(canopenLinks.get(frame.at(1))).ifPresent(NodeLink::expectBootUp);
    } else if (isSync && sync.production().isPresent()) {
      benchLinks.values().forEach(NodeLink::synchronised);
    } else if (frame.isRemote() || isSync) {
      benchLinks.values().forEach(NodeLink::prompted);
    }
  }

  private Collection<NodeLink> addressedBy(Frame nmt) {
    return nmt.at(1) == NmtCommand.ALL_NODES
        ? canopenLinks.values()
        : Stream.ofNullable(canopenLinks.get(nmt.at(1))).toList();
  }

  /** Whether a TPDO of the bench has this identifier. */
  boolean isSentByNode(Frame frame) {
    return tpdos.stream().anyMatch(cobId -> cobId.matches(frame));
  }

  void deliver(int responseId, SdoClient client) {
    clients.computeIfAbsent(responseId, id -> new ArrayList<>()).add(client);
  }

  /** Hands every frame that arrives to the receiver, until the result is cancelled. */
  public Timer listen(Consumer<Frame> receiver) {
    listeners.add(receiver);
    return () -> listeners.remove(receiver);
  }

  private void receive(Frame frame) {
    boolean described = false;
    sync.note(frame, false);
    for (NodeLink link : benchLinks.values()) {
      link.processData().receive(frame);
      described |= link.receiveDescribed(frame);
    }
    if (!frame.isExtended() && !frame.isRemote() && !frame.isFd()) {
      receiveService(frame, described);
    }
    listeners.forEach(listener -> listener.accept(frame));
  }

  private void receiveService(Frame frame, boolean described) {
    clients.getOrDefault(frame.id(), List.of()).forEach(client -> client.receive(frame));
    int nodeId = frame.id() & NODE_BITS;
    int service = frame.id() - nodeId;
    if (requestIds.containsKey(frame.id())) {
      observer.otherClient(requestIds.get(frame.id()), "an SDO request");
    } else if (frame.id() == 0) {
      NmtCommand.in(frame).ifPresent(command -> addressedBy(frame).forEach(NodeLink::forgetOrder));
      NmtCommand.in(frame)
          .ifPresent(
              command ->
                  addressedBy(frame).stream()
                      .filter(link -> link.node().isPresent())
                      .forEach(link -> observer.otherClient(link, "the NMT command " + command)));
    } else if (nodeId != 0 && (service == NmtState.HEARTBEAT_BASE || service == Emergency.BASE)) {
      // Plain CAN devices use these identifiers too.
      boolean named = canopenLinks.containsKey(nodeId) && link(nodeId).node().isPresent();
      if (service == Emergency.BASE && (named || !described)) {
        Emergency.in(frame).ifPresent(emergency -> link(nodeId).receiveEmergency(emergency));
      } else if (named || !described && frame.length() == 1) {
        link(nodeId).receiveHeartbeat(frame);
      }
    }
  }

  /**
   * For work that belongs to no single node, such as LSS and scans. One task has it at a time;
   * transfers to nodes go on beside it. Empty if the caller gave up first.
   */
  public Optional<Lease> lease(BooleanSupplier givenUp) {
    return lease.take(givenUp) ? Optional.of(new Lease()) : Optional.empty();
  }

  /** The bus as a channel of its own, until it is closed. */
  public final class Lease implements Channel {
    private final List<Timer> subscriptions = new ArrayList<>();

    private Lease() {}

    @Override
    public void send(Frame frame, Runnable whenSent) {
      BusOwner.this.send(frame, whenSent);
    }

    @Override
    public boolean isIdle() {
      return channel.isIdle();
    }

    @Override
    public void listen(Consumer<Frame> receiver) {
      subscriptions.add(BusOwner.this.listen(receiver));
    }

    @Override
    public boolean carriesRemoteFrames() {
      return channel.carriesRemoteFrames();
    }

    @Override
    public boolean carriesFdFrames() {
      return channel.carriesFdFrames();
    }

    @Override
    public Optional<String> fault() {
      return channel.fault();
    }

    @Override
    public void close() {
      subscriptions.forEach(Timer::cancel);
      lease.release();
    }
  }

  /** Whether the adapter has accepted every frame. */
  public boolean isIdle() {
    return channel.isIdle();
  }

  void close() {
    channel.close();
  }
}
