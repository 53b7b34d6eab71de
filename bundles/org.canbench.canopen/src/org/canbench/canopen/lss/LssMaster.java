package org.canbench.canopen.lss;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.canbench.transport.BitRate;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;

/** The master's side of the layer setting services. Each call runs the loop until it is done. */
public final class LssMaster {
  /**
   * The pace of the requests.
   *
   * @param timeout how long to listen for answers
   * @param gap a pause before each frame, for devices that need one
   */
  public record Timing(Duration timeout, Duration gap) {
    public static final Timing DEFAULT = new Timing(Duration.ofMillis(50), Duration.ZERO);
  }

  /** The number of requests in one fastscan. */
  public static final int FASTSCAN_STEPS = 1 + Identity.PARTS * 33;

  /** A device may write to flash before it confirms a setting. */
  private static final Duration CONFIRMATION_TIME = Duration.ofSeconds(1);

  private final Channel channel;
  private final EventLoop loop;
  private final Timing timing;
  private final BooleanSupplier cancelled;
  private final List<Frame> replies = new ArrayList<>();
  private LssDialect dialect = LssDialect.STANDARD;
  private boolean listening;

  public LssMaster(Channel channel, EventLoop loop, Timing timing, BooleanSupplier cancelled) {
    this.channel = channel;
    this.loop = loop;
    this.timing = timing;
    this.cancelled = cancelled;
    channel.listen(
        frame -> {
          if (listening && frame.carries(Lss.SLAVE_ID) && frame.length() > 0) {
            replies.add(frame);
          }
        });
  }

  public void speak(LssDialect spoken) {
    dialect = spoken;
  }

  /** Every device on the bus then takes every setting, so there should be only one. */
  public void selectAll() throws LssException {
    send(Lss.SWITCH_GLOBAL, 1, 1);
  }

  /**
   * Sends all devices back to waiting, even after a cancellation. One without an ID starts with its
   * new one.
   */
  public void release() throws LssException {
    transmit(Lss.frame(Lss.MASTER_ID, dialect, Lss.SWITCH_GLOBAL, 0, 1));
  }

  /** Returns whether a device of that identity answered. */
  public boolean select(Identity identity) throws LssException {
    for (int part = 0; part < Identity.PARTS; part++) {
      send(Lss.SELECT + part, identity.part(part), 4);
    }
    return isAnswered(Lss.SELECTED);
  }

  /** For devices that answer the global switch, right after it. */
  public boolean confirmsSelection() throws LssException {
    return isAnswered(Lss.SELECTED);
  }

  /** Whether any device lies in the range, with or without a node ID. */
  public boolean identify(IdentityRange range) throws LssException {
    for (int step = 0; step < range.words().size(); step++) {
      send(Lss.IDENTIFY + step, range.words().get(step), 4);
    }
    return isAnswered(Lss.IDENTIFIED);
  }

  public boolean identifyUnconfigured() throws LssException {
    send(Lss.IDENTIFY_UNCONFIGURED, 0, 0);
    return isAnswered(Lss.IS_UNCONFIGURED);
  }

  /**
   * Finds the lowest identity among the devices that have no node ID, and selects that device.
   *
   * @param progress told how many of the {@link #FASTSCAN_STEPS} are done
   */
  public Optional<Identity> fastscan(IntConsumer progress) throws LssException {
    return fastscan(Optional.empty(), progress);
  }

  /** Looks first for a sibling of a device, which takes a quarter of the time. */
  public Optional<Identity> fastscan(Optional<Identity> sibling, IntConsumer progress)
      throws LssException {
    if (!probe(0, Lss.FASTSCAN_RESTART, 0, 0)) {
      return Optional.empty();
    }
    long[] parts = new long[Identity.PARTS];
    int steps = 1;
    for (int part = 0; part < Identity.PARTS; part++) {
      if (sibling.isPresent()
          && part < Identity.PARTS - 1
          && probe(sibling.get().part(part), 0, part, part + 1)) {
        parts[part] = sibling.get().part(part);
        steps += 33;
        continue;
      }
      for (int bit = 31; bit >= 0; bit--) {
        parts[part] |= probe(parts[part], bit, part, part) ? 0 : 1L << bit;
        progress.accept(++steps);
      }
      if (!probe(parts[part], 0, part, (part + 1) % Identity.PARTS)) {
        throw new LssException(
            "the fastscan lost track of a device. Its answers may come too late: give a longer"
                + " time-out or a gap");
      }
      progress.accept(++steps);
    }
    return Optional.of(Identity.of(parts));
  }

  private boolean probe(long value, long bit, long part, long next) throws LssException {
    send(Lss.FASTSCAN, value | bit << 32 | part << 40 | next << 48, 7);
    return isAnswered(Lss.IDENTIFIED);
  }

  public Identity inquireIdentity() throws LssException {
    long[] parts = new long[Identity.PARTS];
    for (int part = 0; part < parts.length; part++) {
      parts[part] = inquire(Lss.INQUIRE_IDENTITY + part, 4, "its identity");
    }
    return Identity.of(parts);
  }

  /** The ID in use, or {@link Lss#UNCONFIGURED}. */
  public int inquireNodeId() throws LssException {
    return (int) inquire(Lss.INQUIRE_NODE_ID, 1, "its node ID");
  }

  private long inquire(int command, int bytes, String what) throws LssException {
    send(command, 0, 0);
    listen(() -> false, timing.timeout());
    listen(() -> !answers(command, bytes).isEmpty(), CONFIRMATION_TIME);
    List<Long> values =
        answers(command, bytes).stream().map(frame -> frame.unsigned(1, bytes)).distinct().toList();
    if (values.size() != 1) {
      throw new LssException(
          (values.isEmpty() ? "no device" : "more than one device")
              + " answered when asked for "
              + what);
    }
    return values.get(0);
  }

  /** A device that has an ID takes the new one at its next reset of communication. */
  public void setNodeId(int nodeId) throws LssException {
    if (!Lss.isNodeId(nodeId) && nodeId != Lss.UNCONFIGURED) {
      throw new IllegalArgumentException("a node ID is 1 to 127");
    }
    configure(Lss.SET_NODE_ID, nodeId, 1, "take the node ID " + nodeId);
  }

  public void setBitRate(int bitsPerSecond) throws LssException {
    BitRate.requireAmong(Lss.BIT_RATES, OptionalInt.of(bitsPerSecond), "LSS");
    configure(
        Lss.SET_BIT_TIMING,
        Lss.BIT_RATES.indexOf(bitsPerSecond / 1000) << 8,
        2,
        "take " + BitRate.text(bitsPerSecond));
  }

  /** The selected devices switch after one delay, and are silent for another. */
  public void activateBitRate(Duration delay) throws LssException {
    if (delay.isNegative() || delay.toMillis() > 0xFFFF) {
      throw new IllegalArgumentException("the switching delay is 0 to 65535 ms");
    }
    send(Lss.ACTIVATE_BIT_TIMING, delay.toMillis(), 2);
    listen(() -> false, delay.multipliedBy(2));
  }

  public void store() throws LssException {
    configure(Lss.STORE, 0, 0, "store its settings");
  }

  private void configure(int command, long data, int bytes, String what) throws LssException {
    send(command, data, bytes);
    listen(() -> !answers(command, 1).isEmpty(), CONFIRMATION_TIME.plus(timing.timeout()));
    Frame answer =
        answers(command, 1).stream()
            .findFirst()
            .orElseThrow(() -> new LssException("no device answered when asked to " + what));
    if (answer.at(1) != 0) {
      throw new LssException(
          "the device refused to "
              + what
              + ": "
              + switch (answer.at(1)) {
                case 1 ->
                    command == Lss.SET_NODE_ID
                        ? "it is out of its range"
                        : "it does not support that";
                case 2 -> "its memory failed";
                case 0xFF ->
                    String.format(
                        "its manufacturer's error 0x%02X", answer.length() > 2 ? answer.at(2) : 0);
                default -> "error " + answer.at(1);
              });
    }
  }

  /** Waits the whole time: a second device's answer must not count for the next request. */
  private boolean isAnswered(int command) throws LssException {
    listen(() -> false, timing.timeout());
    return !answers(command, 0).isEmpty();
  }

  private List<Frame> answers(int command, int bytes) {
    return replies.stream()
        .filter(frame -> frame.at(0) == command && frame.length() > bytes)
        .toList();
  }

  private void listen(BooleanSupplier enough, Duration time) throws LssException {
    loop.runUntil(
        () -> enough.getAsBoolean() || cancelled.getAsBoolean() || channel.fault().isPresent(),
        time);
    if (cancelled.getAsBoolean() || channel.fault().isPresent()) {
      throw new LssException(channel.fault().orElse("interrupted"));
    }
  }

  private void send(int command, long data, int bytes) throws LssException {
    listen(() -> false, timing.gap());
    transmit(Lss.frame(Lss.MASTER_ID, dialect, command, data, bytes));
  }

  private void transmit(Frame frame) throws LssException {
    listening = false;
    replies.clear();
    if (!channel.sendAndWait(frame, () -> listening = true, loop, () -> false)) {
      throw new LssException(channel.fault().orElse("the bus is too busy for an LSS request"));
    }
  }
}
