package org.canbench.runner;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.canbench.bench.Node;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.HeartbeatConsumer;
import org.canbench.canopen.NmtCommand;
import org.canbench.canopen.NmtState;
import org.canbench.canopen.SdoClient;
import org.canbench.canopen.SdoException;
import org.canbench.lang.ast.Message;
import org.canbench.lang.ast.Signal;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;

/** The runner's side of the conversation with one node: frames out, frames in, nothing else. */
final class NodeLink {

  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration FRAME_LIFE = Duration.ofSeconds(15);

  private record Arrival(Duration time, byte[] data) {}

  private final Node node;
  private final Channel channel;
  private final EventLoop loop;
  private final Changes changes;
  private final Consumer<String> log;
  private final SdoClient sdo;
  private final HeartbeatConsumer heartbeat;
  private final Map<Message, Arrival> latest = new HashMap<>();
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
    sdo = node.contact().sdoClient(this::transmit, loop);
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
    node.messagesLike(frame).stream()
        .filter(message -> !message.isOutgoing())
        .forEach(message -> latest.put(message, new Arrival(loop.now(), frame.data())));
    if (node.dictionary().isEmpty()) {
      return;
    }
    sdo.receive(frame);
    heartbeat.receive(frame);
    if (frame.carries(Emergency.BASE + node.number())) {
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

  /** A read that gets no answer is tried a second time. */
  byte[] read(DictionaryEntry entry, Pacer pacer) {
    try {
      return finish(sdo.upload(entry.address(), 2), pacer);
    } catch (SdoException e) {
      throw failure("read of", entry, e, "");
    }
  }

  /** Never repeated, since a write may be a command. */
  void write(DictionaryEntry entry, byte[] data, Pacer pacer) {
    changing();
    try {
      finish(sdo.download(entry.address(), data), pacer);
    } catch (SdoException e) {
      throw failure("write to", entry, e, node.type().refusalHint());
    }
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
      sdo.cancel();
    }
    return SdoException.valueOf(transfer);
  }

  private TestEnded failure(String access, DictionaryEntry entry, SdoException error, String hint) {
    String request = "the " + access + " " + ObjectCodec.describe(entry);
    return new TestEnded(
        Verdict.DEVICE_ERROR,
        node
            + " "
            + error.explain(request)
            + switch (error.kind()) {
              case REFUSED -> hint;
              case ABANDONED -> "";
              case SILENT -> "; " + signsOfLife();
            });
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
          }
          whenSent.run();
        });
  }

  /** The newest such frame if it is recent, or else the next. */
  byte[] current(Message message, Pacer pacer) {
    Arrival known = latest.get(message);
    return known != null && loop.now().minus(known.time()).compareTo(FRAME_LIFE) < 0
        ? known.data()
        : next(message, data -> true, FRAME_LIFE, pacer);
  }

  byte[] next(Message message, Predicate<byte[]> wanted, Duration timeout, Pacer pacer) {
    Duration deadline = loop.now().plus(timeout);
    do {
      Arrival before = latest.get(message);
      if (!pacer.waitUntil(() -> latest.get(message) != before, deadline.minus(loop.now()))) {
        throw new TestEnded(
            Verdict.DEVICE_ERROR,
            node
                + " did not send the frame '"
                + message.getName()
                + "' within "
                + Quantity.of(timeout));
      }
    } while (!wanted.test(latest.get(message).data()));
    return latest.get(message).data();
  }
}
