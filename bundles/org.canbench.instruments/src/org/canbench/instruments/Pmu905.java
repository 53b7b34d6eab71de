package org.canbench.instruments;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.nmt.Watchdog;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoProducer;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** The R&S PMU905 amplifier: its node ID's life cycle, its status and its measured values. */
final class Pmu905 {
  private static final Duration UNSTARTED = Duration.ofSeconds(30);
  private static final Duration NO_MASTER = Duration.ofSeconds(10);
  private static final Duration INHIBIT = Duration.ofMillis(500);
  private static final Duration BIAS_TIME = Duration.ofSeconds(3);
  private static final Address TYPE_PLATE = new Address(0x2001, 1);
  private static final int CYCLE_MILLIS = 10_000;
  private static final int LSS_REQUEST = 0x7E5;
  private static final int BASIC_CONFIGURATION = 0x200;
  private static final int NO_CONFIGURATION = 0x280;
  private static final int RESET_FAULTS = 0x300;
  private static final int AMPLIFIERS = 1 << 1;
  private static final long AMPLIFIER_ON = 1L << 33;
  private static final long DC_OK = 1L << 50;
  private static final long BIAS_ADJUSTING = 1L << 60;

  /** As a real unit reported it: DET_INHIB_MON, MUTE, AC_OK_1 and SD_MON. */
  private static final long IDLE = 0x2000400900000000L;

  private final SimulatedNode node;
  private final Scheduler scheduler;
  private final Channel bus;
  private final double airInlet;
  private final boolean rfInput;
  private final Watchdog master;
  private byte[] typePlate;
  private Optional<PdoProducer> statusPdo = Optional.empty();
  private Optional<Frame> configuration = Optional.empty();
  private Timer unstarted = Timer.NONE;
  private Timer bias = Timer.NONE;
  private Duration identifyUntil = Duration.ZERO;
  private boolean hasMaster;
  private long status = IDLE;
  private long faults;

  Pmu905(BehaviourContext context) {
    node = context.node();
    scheduler = context.scheduler();
    bus = context.channel();
    airInlet = context.number("airInlet");
    rfInput = context.flag("rfInput");
    master = new Watchdog(scheduler, lost -> hasMaster = !lost);
    master.setLimit(NO_MASTER);
    bus.listen(this::receive);
    node.onReset(this::restarted);
    node.nmt().onStateChange(this::followState);
    node.onWrite(
        new Address(0x2300, 1),
        seconds ->
            identifyUntil =
                seconds > 59 ? identifyUntil : scheduler.now().plusSeconds((long) seconds));
    node.onWriteBytes(Address.of(0x2630), this::trigger);
    node.onWriteBytes(
        new Address(0x2690, 1),
        data -> {
          if (data.length != 7) {
            throw SdoException.refusal(AbortCode.WRONG_LENGTH);
          }
          configure(Frame.of(BASIC_CONFIGURATION, data));
        });
    node.onReadBytes(Address.of(0x2640), this::measure);
    typePlate = factoryPlate();
    node.onReadBytes(TYPE_PLATE, () -> typePlate.clone());
    node.onWriteBytes(
        TYPE_PLATE,
        data -> {
          if (data.length != typePlate.length) {
            throw SdoException.refusal(AbortCode.WRONG_LENGTH);
          }
          typePlate = data.clone();
        });
    context.port("led").drive(() -> Waveform.direct(isLedLit() ? 5 : 0));
    scheduler.every(
        INHIBIT,
        () -> {
          if (configuration.isEmpty()) {
            bus.send(Frame.of(NO_CONFIGURATION));
          }
        });
    long fault = (long) context.number("faultBit");
    if (fault >= 0) {
      scheduler.after(context.time("faultTime"), () -> setFaults(1L << fault));
    }
  }

  private boolean hasId() {
    return Lss.isNodeId(node.nodeId());
  }

  private void restarted(NmtCommand command) {
    if (command == NmtCommand.RESET_NODE) {
      configuration = Optional.empty();
      identifyUntil = Duration.ZERO;
      bias.cancel();
      status = IDLE;
    }
    if (hasId()) {
      node.keepId();
      // No two units boot in step; if they did, their heartbeats would merge for ever.
      scheduler.after(
          Duration.ofMillis(1 + node.identity().serial() % 499),
          () ->
              node.nmt()
                  .setHeartbeatPeriod(
                      hasId()
                          ? Duration.ofMillis((long) node.get(Address.of(0x1017)))
                          : Duration.ZERO));
      if (command == NmtCommand.RESET_NODE) {
        node.nmt().start();
      }
    }
  }

  private void followState() {
    NmtState state = node.nmt().state();
    if (state == NmtState.OPERATIONAL || state == NmtState.BOOT_UP) {
      unstarted.cancel();
      unstarted = Timer.NONE;
    } else if (unstarted == Timer.NONE) {
      unstarted = scheduler.after(UNSTARTED, node::unconfigure);
    }
    statusPdo.ifPresent(PdoProducer::stop);
    statusPdo =
        Optional.of(state)
            .filter(NmtState.OPERATIONAL::equals)
            .map(
                any ->
                    new PdoProducer(
                        new PdoSettings(
                            new CobId(0x180 + node.nodeId()),
                            PdoSettings.ON_EVENT,
                            OptionalInt.of(PdoWish.inhibitSteps(INHIBIT)),
                            OptionalInt.of(CYCLE_MILLIS),
                            OptionalInt.empty(),
                            new PdoMapping(
                                List.of(
                                    new PdoMapping.Item(
                                        Address.of(0x2000), PdoMapping.MOST_BITS)))),
                        item -> status | faults,
                        bus::send,
                        scheduler));
  }

  private void receive(Frame frame) {
    if (frame.carries(LSS_REQUEST)) {
      hasMaster = true;
      master.feed();
    } else if (frame.carries(BASIC_CONFIGURATION) && frame.length() >= 7) {
      configure(frame);
    } else if (frame.carries(RESET_FAULTS)
        && frame.length() >= 2
        && (frame.at(0) & AMPLIFIERS) != 0) {
      setFaults(0);
    } else if (hasId() && frame.carries(NmtState.HEARTBEAT_BASE + node.nodeId())) {
      bus.send(NmtCommand.RESET_COMMUNICATION.to(node.nodeId()));
      node.unconfigure();
    }
  }

  private void configure(Frame given) {
    configuration = Optional.of(given);
    setStatus(AMPLIFIER_ON | DC_OK, (given.at(0) & 1) != 0);
  }

  private void trigger(byte[] magic) throws SdoException {
    String command = new String(magic, StandardCharsets.US_ASCII);
    if (!Set.of("B1A$", "!B1A", "ZeR0").contains(command)) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
    bias.cancel();
    setStatus(BIAS_ADJUSTING, command.equals("B1A$"));
    bias = scheduler.after(BIAS_TIME, () -> setStatus(BIAS_ADJUSTING, false));
  }

  private void setStatus(long bits, boolean set) {
    long before = status;
    status = set ? status | bits : status & ~bits;
    statusPdo.filter(pdo -> status != before).ifPresent(PdoProducer::trigger);
  }

  private void setFaults(long bits) {
    statusPdo.filter(pdo -> faults != bits).ifPresent(PdoProducer::trigger);
    faults = bits;
  }

  private boolean isLedLit() {
    long millis = scheduler.now().toMillis();
    if (scheduler.now().compareTo(identifyUntil) < 0) {
      return millis % 500 < 125;
    }
    return hasMaster ? hasId() || millis % 100 < 50 : millis % 1000 < 750;
  }

  /** The supply's 100 % is taken as 50 V. The rest are a real unit's values without RF input. */
  private byte[] measure() {
    boolean on = (status & AMPLIFIER_ON) != 0;
    int[] words = new int[28];
    words[5] = 194;
    words[7] = on ? 450 : 0;
    words[11] = 644;
    words[13] = on ? withExponent(5 * configuration.orElseThrow().unsigned(3, 2)) : 0;
    words[14] = words[7];
    words[19] = 12_113;
    words[20] = configuration.map(given -> withExponent(given.unsigned(1, 2))).orElse(0);
    words[2] = on && rfInput ? words[20] : 14;
    words[21] = 11_612;
    words[22] = 5249;
    words[23] = 3431;
    words[24] = (int) Math.round(airInlet * 10);
    words[25] = words[24] + (on ? 22 : 0);
    ByteBuffer bytes = ByteBuffer.allocate(2 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(words).forEach(word -> bytes.putShort((short) word));
    return bytes.array();
  }

  /** Fourteen bits of thousandths, below two bits of a power of ten. */
  private static int withExponent(long thousandths) {
    int exponent = 0;
    for (long rest = thousandths; rest > 0x3FFF; rest /= 10) {
      exponent++;
    }
    return exponent << 14 | (int) (thousandths / (long) Math.pow(10, exponent));
  }

  private byte[] factoryPlate() {
    Identity identity = node.identity();
    return ByteBuffer.allocate(44)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(12, (int) identity.product())
        .put(16, (byte) (identity.serial() / 1_000_000))
        .putShort(18, (short) identity.revision())
        .putInt(20, (int) (identity.serial() % 1_000_000))
        .put(30, "PMU905".getBytes(StandardCharsets.US_ASCII))
        .array();
  }
}
