package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;

/** The runner's side of the conversation with one node: frames out, frames in, nothing else. */
final class NodeLink {

  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(2);
  private static final int MOST_EMERGENCIES = 64;

  private record Arrival(Duration time, byte[] data) {}

  private final Node node;
  private final Channel channel;
  private final EventLoop loop;
  private final Changes changes;
  private final Consumer<String> log;
  private final SdoClient sdo;
  private final Deque<Emergency> emergencies = new ArrayDeque<>();
  private Optional<SdoClient> blockSdo = Optional.empty();
  private Optional<Identity> identity = Optional.empty();
  private final HeartbeatConsumer heartbeat;
  private final Map<FrameLayout, Arrival> latest = new HashMap<>();
  private final Map<Signal, Value> fixedValues = new HashMap<>();
  private Emergency lastEmergency = new Emergency(0, 0, 0);
  private boolean stopped;
  private boolean commandQueued;

  /** {@code changes} is told before anything is sent that may change the device. */
  NodeLink(Node node, Channel channel, EventLoop loop, Changes changes, Consumer<String> log) {
    this.node = node;
    this.channel = channel;
    this.loop = loop;
    this.changes = changes;
    this.log = log;
    sdo = node.endpoint().sdoClient(this::transmit, loop);
    heartbeat = new HeartbeatConsumer(node.number(), loop);
    channel.listen(this::receive);
  }

  Node node() {
    return node;
  }

  /** The signals marked {@code fixed} that have been read. */
  Map<Signal, Value> fixedValues() {
    return fixedValues;
  }

  private void receive(Frame frame) {
    node.layoutsOf(frame).stream()
        .filter(message -> !message.isOutgoing())
        .forEach(message -> latest.put(message, new Arrival(loop.now(), frame.data())));
    if (node.dictionary().isEmpty()) {
      return;
    }
    blockSdo.orElse(sdo).receive(frame);
    heartbeat.receive(frame);
    if (frame.carries(Emergency.BASE + node.number())) {
      Emergency.in(frame)
          .filter(emergency -> emergency.code() > 0xFF && emergencies.size() < MOST_EMERGENCIES)
          .ifPresent(emergencies::add);
      // Some devices repeat their state, so only a change is news.
      Emergency.in(frame)
          .filter(emergency -> !emergency.equals(lastEmergency))
          .ifPresent(
              emergency -> {
                lastEmergency = emergency;
                log.accept("EMCY from " + node + ": " + node.explain(emergency));
              });
    }
  }

  /**
   * The oldest error since the last command to the node that has not been taken yet, or else the
   * next.
   */
  Emergency nextEmergency(Duration timeout, Execution execution) {
    if (!execution.watchUntil(() -> !emergencies.isEmpty(), timeout)) {
      throw TestEnded.silence(node + " sent no EMCY within " + Quantity.of(timeout));
    }
    return emergencies.remove();
  }

  /** Reads object 0x1018, unless it is known. A part that the node refuses is zero. */
  CompletableFuture<Void> identify() {
    return identity.isPresent() || node.dictionary().isEmpty() || isStopped()
        ? CompletableFuture.completedFuture(null)
        : identify(new long[Identity.PARTS], 0);
  }

  private CompletableFuture<Void> identify(long[] parts, int part) {
    if (part == parts.length) {
      identity = Optional.of(Identity.of(parts));
      return CompletableFuture.completedFuture(null);
    }
    return sdo.upload(new Address(0x1018, part + 1))
        .handle(
            (data, failure) -> {
              parts[part] =
                  failure == null ? DataType.UNSIGNED32.patternOf(Arrays.copyOf(data, 4)) : 0;
              return failure == null
                  || part > 0
                      && failure instanceof SdoException refusal
                      && refusal.kind() == SdoException.Cause.REFUSED;
            })
        .thenCompose(
            goesOn -> goesOn ? identify(parts, part + 1) : CompletableFuture.completedFuture(null));
  }

  Optional<Identity> identity() {
    return identity;
  }

  void cancelTransfers() {
    sdo.cancel();
  }

  byte[] read(DictionaryEntry entry, Pacer pacer) {
    return read(entry.address(), false, pacer);
  }

  /** A read that gets no answer is tried a second time. */
  byte[] read(Address address, boolean inBlocks, Pacer pacer) {
    try {
      return finish(client(inBlocks).upload(address, 2), pacer);
    } catch (SdoException e) {
      throw failure("read of", address, e, "");
    }
  }

  void write(DictionaryEntry entry, byte[] data, Pacer pacer) {
    write(entry.address(), data, false, pacer);
  }

  /** Never repeated, since a write may be a command. */
  void write(Address address, byte[] data, boolean inBlocks, Pacer pacer) {
    changing();
    try {
      finish(client(inBlocks).download(address, data), pacer);
    } catch (SdoException e) {
      throw failure("write to", address, e, node.type().refusalHint());
    }
  }

  private SdoClient client(boolean inBlocks) {
    SdoSettings plain = sdo.settings();
    blockSdo =
        inBlocks
            ? Optional.of(
                new SdoClient(
                    node.sdoChannel(),
                    this::transmit,
                    loop,
                    new SdoSettings(
                        plain.timeout(), SdoSettings.Mode.BLOCK, plain.crc(), plain.blockSize())))
            : Optional.empty();
    return blockSdo.orElse(sdo);
  }

  private byte[] finish(CompletableFuture<byte[]> transfer, Pacer pacer) throws SdoException {
    try {
      while (!transfer.isDone()) {
        pacer.waitUntil(transfer::isDone, sdo.settings().timeout());
      }
    } finally {
      // An interrupted write is allowed to end, so that the device is not left in the middle of it.
      loop.runUntil(
          () -> transfer.isDone() || channel.fault().isPresent(), sdo.settings().timeout());
      blockSdo.orElse(sdo).cancel();
      blockSdo = Optional.empty();
    }
    return SdoException.valueOf(transfer);
  }

  private TestEnded failure(String access, Address address, SdoException error, String hint) {
    String request =
        "the "
            + access
            + " "
            + node.dictionary()
                .flatMap(known -> known.entry(address))
                .map(ObjectCodec::describe)
                .orElse(address.toString());
    return new TestEnded(
        Verdict.DEVICE_ERROR,
        node
            + " "
            + error.explain(request)
            + switch (error.kind()) {
              case REFUSED -> hint;
              case ABANDONED -> "";
              case SILENT -> "; " + signsOfLife();
            },
        switch (error.kind()) {
          case REFUSED -> TestEnded.Cause.ABORT;
          case ABANDONED -> TestEnded.Cause.OTHER;
          case SILENT -> TestEnded.Cause.SILENCE;
        },
        error.abortCode());
  }

  private String signsOfLife() {
    if (isStopped()) {
      return "it is in the NMT state stopped";
    }
    return heartbeat
        .last()
        .map(
            beat ->
                "it last reported "
                    + beat.state()
                    + " "
                    + Quantity.of(loop.now().minus(beat.time()))
                    + " ago")
        .orElse("it has sent no heartbeat: check its power, node ID and bit rate");
  }

  boolean isStopped() {
    return stopped || heartbeat.last().filter(beat -> beat.state() == NmtState.STOPPED).isPresent();
  }

  void command(NmtCommand command, Pacer pacer) {
    stopped = command == NmtCommand.STOP;
    fixedValues.clear();
    send(command.to(node.number()), pacer);
  }

  void send(Frame frame, Pacer pacer) {
    changing();
    changes.addReceivers(node.bus(), frame);
    transmit(frame, () -> {});
    if (!pacer.waitUntil(channel::isIdle, SEND_TIMEOUT)) {
      throw new TestEnded(
          Verdict.DEVICE_ERROR,
          "the frame for " + node + " could not be sent: the bus is overloaded");
    }
  }

  /** Something other than this link changes the device. */
  void reconfigured() {
    changes.add(node);
    fixedValues.clear();
    stopped = false;
  }

  private void changing() {
    changes.add(node);
    commandQueued = true;
  }

  private void transmit(Frame frame, Runnable whenSent) {
    boolean isCommand = commandQueued;
    commandQueued = false;
    channel.send(
        frame,
        () -> {
          // What the device said before a command left must not be taken for its answer.
          if (isCommand) {
            latest.clear();
            emergencies.clear();
          }
          whenSent.run();
        });
  }

  /** Empty if none has come within that time, or since the last command. */
  Optional<byte[]> newest(FrameLayout message, Duration age) {
    return Optional.ofNullable(latest.get(message))
        .filter(known -> loop.now().minus(known.time()).compareTo(age) < 0)
        .map(Arrival::data);
  }
}
