package org.canbench.canopen.lss;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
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

  /** One fastscan request: do the bits from 31 down to {@code bit} of this part match? */
  record Probe(long value, int bit, int part, int next) {
    static final Probe RESTART = new Probe(0, Lss.FASTSCAN_RESTART, 0, 0);
  }

  /** Where much depends on a silence, it must last so many time-outs. */
  private static final int PATIENCE = 8;

  /** Requests that share one time-out go out so many to a time-out, for small receive buffers. */
  private static final int BURST_RATE = 25;

  /** A device may write to flash before it confirms a setting. */
  private static final Duration CONFIRMATION_TIME = Duration.ofSeconds(1);

  private final Channel channel;
  private final EventLoop loop;

  private final BooleanSupplier cancelled;
  private final List<Frame> replies = new ArrayList<>();
  private LssDialect dialect = LssDialect.STANDARD;
  private Timing timing;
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

  /** Doubles the time-out, after answers that contradicted each other. */
  public void slowDown() {
    timing = new Timing(timing.timeout().multipliedBy(2), timing.gap());
  }

  /** Every device on the bus then takes every setting, so there should be only one. */
  public void selectAll() throws LssException {
    send(Lss.SWITCH_GLOBAL, 1, 1);
  }

  /**
   * Sends all devices back to waiting, even after a cancellation. One without an ID may start with
   * its new one.
   */
  public void release() throws LssException {
    try {
      transmit(Lss.frame(Lss.MASTER_ID, dialect, Lss.SWITCH_GLOBAL, 0, 1), true);
    } catch (LssException e) {
      throw new LssException(
          e.getMessage() + ". A device may still be selected for LSS; 'lss scan' releases it");
    }
  }

  /** Selects this device and no other. Returns whether it answered. */
  public boolean select(Identity identity) throws LssException {
    return insist(
            () -> {
              // A device whose answer was lost is selected already, and would not answer again.
              release();
              for (int part = 0; part < Identity.PARTS; part++) {
                send(Lss.SELECT + part, identity.part(part), 4);
              }
            },
            Lss.SELECTED)
        || dialect.fastscans() && selectByFastscan(identity);
  }

  /** For devices whose selective switch does not work. */
  private boolean selectByFastscan(Identity identity) throws LssException {
    release();
    boolean answered = probe(List.of(Probe.RESTART));
    for (int part = 0; answered && part < Identity.PARTS; part++) {
      answered =
          probe(List.of(new Probe(identity.part(part), 0, part, (part + 1) % Identity.PARTS)));
    }
    return answered;
  }

  /** For devices that answer the global switch, right after it. */
  public boolean confirmsSelection() throws LssException {
    return isAnswered(Lss.SELECTED);
  }

  /** Whether any device lies in the range, with or without a node ID. */
  public boolean identify(IdentityRange range) throws LssException {
    for (int round = 0; round < 2; round++) {
      for (int step = 0; step < range.words().size(); step++) {
        send(Lss.IDENTIFY + step, range.words().get(step), 4);
      }
      if (isAnswered(Lss.IDENTIFIED)) {
        return true;
      }
    }
    return false;
  }

  public boolean identifyUnconfigured() throws LssException {
    return insist(() -> send(Lss.IDENTIFY_UNCONFIGURED, 0, 0), Lss.IS_UNCONFIGURED);
  }

  /** Whether any of the probes is answered. They share one time-out. */
  boolean probe(List<Probe> probes) throws LssException {
    send(probes);
    return isAnswered(Lss.IDENTIFIED);
  }

  /** The same, but one lost or late answer does not pass for a silence. */
  boolean insistOn(List<Probe> probes) throws LssException {
    return insist(() -> send(probes), Lss.IDENTIFIED);
  }

  private void send(List<Probe> probes) throws LssException {
    for (int i = 0; i < probes.size(); i++) {
      Probe probe = probes.get(i);
      long data =
          probe.value | (long) probe.bit << 32 | (long) probe.part << 40 | (long) probe.next << 48;
      listen(
          () -> false,
          timing.gap().plus(i == 0 ? Duration.ZERO : timing.timeout().dividedBy(BURST_RATE)));
      transmit(Lss.frame(Lss.MASTER_ID, dialect, Lss.FASTSCAN, data, 7), i == 0);
    }
  }

  @FunctionalInterface
  private interface Request {
    void send() throws LssException;
  }

  /** Only for requests that change no setting, since it may send them twice. */
  private boolean insist(Request request, int answer) throws LssException {
    request.send();
    if (isAnswered(answer)) {
      return true;
    }
    request.send();
    listen(() -> !answers(answer, 0).isEmpty(), timing.timeout().multipliedBy(PATIENCE));
    return isAnswered(answer);
  }

  public Identity inquireIdentity() throws LssException {
    long[] parts = new long[Identity.PARTS];
    for (int part = 0; part < parts.length; part++) {
      parts[part] =
          inquire(Lss.INQUIRE_IDENTITY + part, 4)
              .orElseThrow(
                  () -> new LssException("no device answered when asked for its identity"));
    }
    return Identity.of(parts);
  }

  /**
   * The ID in use, or {@link Lss#UNCONFIGURED}; empty if the device does not say. Some devices that
   * have none name the one that they will take.
   */
  public Optional<Integer> inquireNodeId() throws LssException {
    return inquire(Lss.INQUIRE_NODE_ID, 1).map(Long::intValue);
  }

  /** Asks again unless exactly one answer comes. Throws if several devices keep answering. */
  private Optional<Long> inquire(int command, int bytes) throws LssException {
    int crowded = 0;
    for (int round = 0; round < 2 + crowded; round++) {
      send(command, 0, 0);
      listen(() -> !answers(command, bytes).isEmpty(), CONFIRMATION_TIME);
      listen(() -> false, timing.timeout());
      List<Frame> answers = answers(command, bytes);
      if (answers.size() == 1) {
        return Optional.of(answers.get(0).unsigned(1, bytes));
      }
      if (answers.size() > 1 && ++crowded == 2) {
        throw new LssException.Crowded();
      }
    }
    return Optional.empty();
  }

  /**
   * A device that has an ID takes the new one at its next reset of communication. Like every
   * setting, it is sent only once, and the result is whether the device confirmed it.
   */
  public boolean setNodeId(int nodeId) throws LssException {
    if (!Lss.isNodeId(nodeId) && nodeId != Lss.UNCONFIGURED) {
      throw new IllegalArgumentException("a node ID is 1 to 127");
    }
    return configure(Lss.SET_NODE_ID, nodeId, 1, "take the node ID " + nodeId);
  }

  public boolean setBitRate(int bitsPerSecond) throws LssException {
    BitRate.requireAmong(Lss.BIT_RATES, OptionalInt.of(bitsPerSecond), "LSS");
    return configure(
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

  public boolean store() throws LssException {
    return configure(Lss.STORE, 0, 0, "store its settings");
  }

  private boolean configure(int command, long data, int bytes, String what) throws LssException {
    send(command, data, bytes);
    listen(() -> !answers(command, 1).isEmpty(), CONFIRMATION_TIME.plus(timing.timeout()));
    if (answers(command, 1).isEmpty()) {
      return false;
    }
    Frame answer = answers(command, 1).get(0);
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
    return true;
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
    transmit(Lss.frame(Lss.MASTER_ID, dialect, command, data, bytes), true);
  }

  private void transmit(Frame frame, boolean forgetAnswers) throws LssException {
    if (forgetAnswers) {
      listening = false;
      replies.clear();
    }
    if (!channel.sendAndWait(frame, () -> listening = true, loop, () -> false)) {
      throw new LssException(channel.fault().orElse("the bus is too busy for an LSS request"));
    }
  }
}
