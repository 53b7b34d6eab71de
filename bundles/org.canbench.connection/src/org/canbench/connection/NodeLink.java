package org.canbench.connection;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.device.SdoEndpoint;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.Pdo;
import org.canbench.transport.Frame;
import org.canbench.transport.TaskLoop;

/**
 * All that we know of one node, and our one way to it. Whether a value is fresh, whether it came
 * after the last command, and whether the node has restarted is decided here.
 */
public final class NodeLink implements DeviceLink {
  private static final int MOST_EMERGENCIES = 64;
  private static final Duration LONGEST_BOOT = Duration.ofSeconds(30);

  private static final Emergency NO_ERROR = new Emergency(0, 0, 0);

  private final BusOwner bus;
  private final TaskLoop loop;
  private final int number;
  private final Turn turn;
  private final HeartbeatConsumer heartbeat;
  private final Map<SdoChannel, SdoClient> clients = new HashMap<>();
  private final Map<FrameLayout, FrameHistory> frames = new HashMap<>();
  private final Map<Signal, Value> fixedValues = new HashMap<>();
  private final Deque<Emergency> untaken = new ArrayDeque<>();
  private SentFrames sent = new SentFrames();
  private ProcessData processData;
  private Optional<Node> node = Optional.empty();
  private Optional<Emergency> lastEmergency = Optional.empty();
  private Optional<Duration> bootExpectedUntil = Optional.empty();
  private Optional<NmtOrder> order = Optional.empty();
  private long commands;
  private Emergency announced = NO_ERROR;
  private long bootUps;
  private long pdoWrites;
  private boolean writing;
  private boolean toldToStop;

  NodeLink(BusOwner bus, int number) {
    this.bus = bus;
    this.number = number;
    loop = bus.loop();
    turn = new Turn(loop);
    processData = new ProcessData(this);
    heartbeat = new HeartbeatConsumer(number, loop);
  }

  void describe(Optional<Node> described) {
    node = described;
    // A run that borrows the link must neither take an old emergency, nor miss a repeated one.
    untaken.clear();
    announced = NO_ERROR;
    sent = new SentFrames();
    processData = new ProcessData(this);
    forgetOrder();
    frames.clear();
    fixedValues.clear();
    for (FrameLayout layout :
        node.map(known -> known.description().values(FrameLayout.class)).orElse(List.of())) {
      if (layout.isIncoming()) {
        frames.put(layout, new FrameHistory(layout.period(), eventTimerOf(layout)));
      }
    }
  }

  /** A TPDO that carries several layouts in turn brings each less often than its timer says. */
  private Optional<Duration> eventTimerOf(FrameLayout layout) {
    Node known = node.orElseThrow();
    Frame frame = layout.frame(new byte[0], known.words());
    return known.configuration().filter(any -> !layout.hasFixedFields()).stream()
        .flatMap(file -> PlannedPdo.of(known, file).stream())
        .filter(
            planned ->
                planned.pdo().transmit()
                    && planned.settings().cobId().matches(frame)
                    && planned.settings().transmissionType() >= PdoSettings.ON_EVENT
                    && planned.eventMillis() > 0)
        .map(planned -> Duration.ofMillis(planned.eventMillis()))
        .findFirst();
  }

  public BusOwner bus() {
    return bus;
  }

  /** Empty for a node that no bench names. */
  public Optional<Node> node() {
    return node;
  }

  /**
   * SDO in the node's dialect. Each transfer waits until those of other tasks have ended.
   *
   * @param givenUp when it holds, the transfer is aborted
   */
  public RemoteNode sdo(SdoEndpoint endpoint, SdoSettings settings, BooleanSupplier givenUp) {
    SdoClient client =
        clients.computeIfAbsent(
            endpoint.channel(),
            channel -> {
              SdoClient made = new SdoClient(channel, this::transmit, loop, SdoSettings.DEFAULT);
              bus.deliver(channel.responseId(), made);
              return made;
            });
    if (endpoint.type().has(Dialect.READS_CONFIRMED_AS_WRITES)
        || node.filter(known -> known.type().has(Dialect.READS_CONFIRMED_AS_WRITES)).isPresent()) {
      client.acceptReadsConfirmedAsWrites();
    }
    BooleanSupplier over = () -> givenUp.getAsBoolean() || bus.fault().isPresent();
    return new RemoteNode(
        client, settings, loop, over, (written, transfer) -> supervise(written, transfer, over));
  }

  private byte[] supervise(
      Optional<Address> written, RemoteNode.Call transfer, BooleanSupplier over)
      throws SdoException {
    if (!turn.take(over)) {
      throw SdoException.abandoned();
    }
    try {
      if (written.isPresent()) {
        writing = true;
        commands++;
        processData.forgetOutput(written.get());
        int index = written.get().index();
        pdoWrites += Pdo.ofCommunication(index).or(() -> Pdo.ofMapping(index)).isPresent() ? 1 : 0;
        fixedValues
            .keySet()
            .removeIf(
                signal ->
                    signal
                        .entry()
                        .map(entry -> entry.address().equals(written.get()))
                        .orElse(true));
      }
      return transfer.run();
    } finally {
      writing = false;
      turn.release();
    }
  }

  private void transmit(Frame frame, Runnable whenSent) {
    boolean isCommand = writing;
    bus.transmit(
        frame,
        () -> {
          if (isCommand) {
            commandLeft();
          }
          whenSent.run();
        });
  }

  /**
   * Keeps other tasks' transfers out of the work, as between the read and the write that change
   * some bits of an object. False if the caller gave up before its turn.
   */
  public boolean inTurn(BooleanSupplier givenUp, Runnable work) {
    if (!turn.take(givenUp)) {
      return false;
    }
    try {
      work.run();
      return true;
    } finally {
      turn.release();
    }
  }

  @Override
  public long commands() {
    return commands;
  }

  /** Something has gone out that the device may act on, though it is not addressed to it. */
  public void prompted() {
    commands++;
    frames.values().forEach(history -> history.prompt(loop.eventTime()));
  }

  /** A SYNC that comes at a period sets the pace of the frames that follow it. */
  void synchronised() {
    commands++;
  }

  void commandLeft() {
    commands++;
    processData.commandLeft();
    frames.values().forEach(history -> history.invalidate(loop.eventTime()));
    untaken.clear();
    bus.observer().commanded(this);
  }

  void commandLeft(Frame described) {
    sent.add(described, node.orElseThrow().commandsIn(described), loop.now());
    commandLeft();
  }

  void commandLeft(NmtCommand command) {
    toldToStop = command == NmtCommand.STOP;
    order = Optional.of(new NmtOrder(command, loop.now()));
    reconfigured();
    if (command.isReset()) {
      expectBootUp();
    }
  }

  /** Nothing that was known of the device's values and pace holds any more. */
  public void reconfigured() {
    commandLeft();
    fixedValues.clear();
    frames.values().forEach(FrameHistory::forgetPace);
  }

  void expectBootUp() {
    expectBootUp(LONGEST_BOOT);
  }

  /** A boot-up within this time is no news. */
  public void expectBootUp(Duration time) {
    bootExpectedUntil = Optional.of(loop.now().plus(time));
  }

  public SentFrames sent() {
    return sent;
  }

  public ProcessData processData() {
    return processData;
  }

  /** By its heartbeat, or else by our last NMT command. */
  public Optional<NmtState> state() {
    return order
        .filter(given -> given.status() == NmtOrder.Status.OPEN)
        .map(given -> given.command().result())
        .or(() -> lastBeat().map(HeartbeatConsumer.Beat::state));
  }

  /** Empty if we gave none, or if something else has changed the node's state since. */
  public Optional<NmtOrder> nmtOrder() {
    return order;
  }

  void forgetOrder() {
    order = Optional.empty();
  }

  /** Grows with everything known that may have changed the node's PDO settings. */
  public long pdoChanges() {
    return pdoWrites + bootUps;
  }

  /** How often the node has announced its start. */
  public long bootUps() {
    return bootUps;
  }

  /** {@code layout} is one that comes from this device. */
  public FrameHistory history(FrameLayout layout) {
    return frames.get(layout);
  }

  /** When the newest of its described frames came. */
  public Optional<Duration> lastFrame() {
    return frames.values().stream()
        .flatMap(history -> history.arrival().stream())
        .max(Comparator.naturalOrder());
  }

  /** For views, which show why there is none rather than wait for one. */
  public byte[] freshFrame(FrameLayout layout) {
    FrameHistory history =
        Optional.ofNullable(frames.get(layout))
            .orElseThrow(() -> new ValueException("the bench has changed"));
    String lack =
        history.arrival().isEmpty() ? "no such frame has come yet" : "no fresh frame has come";
    return history.fresh(loop.now()).orElseThrow(() -> new ValueException(lack));
  }

  /** A signal marked {@code fixed} is read once, until the node restarts or it is written. */
  public Value fixedValue(Signal signal, Supplier<Value> reading) {
    Value known = fixedValues.get(signal);
    if (known == null) {
      known = reading.get();
      fixedValues.put(signal, known);
    }
    return known;
  }

  public Optional<HeartbeatConsumer.Beat> lastBeat() {
    return heartbeat.last();
  }

  public boolean isStopped() {
    return toldToStop || lastBeat().filter(beat -> beat.state() == NmtState.STOPPED).isPresent();
  }

  /** Why it may be silent, to follow a sentence. */
  public String signsOfLife() {
    if (isStopped()) {
      return "it is in the NMT state stopped";
    }
    return lastBeat()
        .map(
            beat ->
                "it last reported "
                    + beat.state()
                    + " "
                    + Quantity.of(loop.now().minus(beat.time()))
                    + " ago")
        .orElse("it has sent no heartbeat: check its power, node ID and bit rate");
  }

  /** Empty until it has reported something other than "no error". */
  public Optional<Emergency> lastEmergency() {
    return lastEmergency;
  }

  /** The errors since the last command, oldest first, for a reader to take. */
  public Queue<Emergency> untakenEmergencies() {
    return untaken;
  }

  /** Returns whether its description has the frame. */
  boolean receiveDescribed(Frame frame) {
    List<FrameLayout> layouts = node.orElseThrow().layoutsOf(frame);
    for (FrameLayout layout : layouts) {
      if (layout.isIncoming()) {
        frames.get(layout).add(frame.data(), loop.eventTime());
      } else if (!bus.isSentByNode(frame)) {
        bus.observer().otherClient(this, "the frame '" + layout.name() + "'");
      }
    }
    return !layouts.isEmpty();
  }

  void receiveHeartbeat(Frame frame) {
    heartbeat.receive(frame);
    if (order.isPresent()
        && NmtState.in(frame).isPresent()
        && order.get().hear(lastBeat().orElseThrow())) {
      bus.observer().ignored(this, order.get());
    }
    if (frame.length() > 0 && frame.at(0) == 0) {
      boolean expected =
          bootExpectedUntil.filter(end -> loop.now().compareTo(end) <= 0).isPresent();
      // Some devices announce one start twice.
      bootExpectedUntil = Optional.of(loop.now().plusMillis(100));
      bootUps++;
      processData.forgetOutputs();
      commands++;
      toldToStop = false;
      fixedValues.clear();
      for (FrameHistory history : frames.values()) {
        history.invalidate(loop.eventTime());
        history.forgetPace();
      }
      if (!expected) {
        bus.observer().restarted(this);
      }
    }
  }

  void receiveEmergency(Emergency emergency) {
    if (emergency.code() > 0xFF && untaken.size() < MOST_EMERGENCIES) {
      untaken.add(emergency);
    }
    // Some devices repeat their state, so only a change is news.
    if (lastEmergency.isPresent() || !emergency.equals(NO_ERROR)) {
      lastEmergency = Optional.of(emergency);
    }
    if (!emergency.equals(announced)) {
      announced = emergency;
      bus.observer().emergency(this, emergency);
    }
  }

  @Override
  public String toString() {
    return node.map(Node::toString).orElse("node " + number);
  }
}
