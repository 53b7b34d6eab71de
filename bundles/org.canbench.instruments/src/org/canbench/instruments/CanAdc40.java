package org.canbench.instruments;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.canbench.device.value.ValueException;
import org.canbench.simulation.BehaviourContext;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** The BINP CANADC40: scans, single channels, the ring buffer and the digital registers. */
final class CanAdc40 {
  private static final int CHANNELS = 40;
  private static final int RING_SIZE = 4096;
  private static final int BROADCAST = 5;
  private static final int REQUEST = 6;
  private static final int REPLY = 7;

  private static final int STOP = 0x00;
  private static final int SCAN = 0x01;
  private static final int MEASURE = 0x02;
  private static final int READ_KEPT = 0x03;
  private static final int READ_RING = 0x04;
  private static final int READ_REGISTERS = 0xF8;
  private static final int WRITE_OUTPUTS = 0xF9;
  private static final int STATUS = 0xFE;
  private static final int ATTRIBUTES = 0xFF;
  private static final int STOP_ALL = 0x03;
  private static final int START_GROUP = 0x04;

  private static final int REPEAT = 1 << 4;
  private static final int TRANSMIT = 1 << 5;
  private static final List<Integer> MEASURING_MILLIS = List.of(1, 2, 5, 10, 20, 40, 80, 160);
  private static final int CALIBRATION_CYCLES = 10;
  private static final int CYCLES_PER_CHANNEL = 4;
  private static final int CODE_OF_TEN_VOLTS = 0x3FFFFF;
  private static final int LARGEST_CODE = 0x7FFFFF;

  /** Why the attributes are sent, in the order of the codes. */
  private enum Reason {
    POWER_UP,
    RESET_BUTTON,
    REQUEST,
    BROADCAST
  }

  /** With the flags that the status gives them. */
  private enum Activity {
    IDLE(0),
    ONE_CHANNEL(1),
    SCANNING(3);

    private final int flags;

    Activity(int flags) {
      this.flags = flags;
    }
  }

  private final BehaviourContext context;
  private final Channel bus;
  private final int address;

  /** Each value is its attribute byte below its three bytes of code. */
  private final int[] kept = leftovers(CHANNELS);

  private final int[] ring = leftovers(RING_SIZE);
  private Optional<Frame> lastScan = Optional.empty();
  private Timer measuring = Timer.NONE;
  private Activity activity = Activity.IDLE;
  private int pointer;
  private int outputs;

  CanAdc40(BehaviourContext context) {
    this.context = context;
    bus = context.channel();
    address = context.number();
    if (address > 63) {
      throw new ValueException("its address must be 0 to 63");
    }
    bus.listen(this::receive);
    announce(Reason.POWER_UP);
  }

  /** Memory that was never written. It reads as 13 to 19 V of either sign, which nobody expects. */
  private static int[] leftovers(int count) {
    Random random = new Random(count);
    return IntStream.range(0, count)
        .map(
            place ->
                random.nextInt(0x540000, 0x790000) * (random.nextBoolean() ? 1 : -1) << 8
                    | place % CHANNELS)
        .toArray();
  }

  private void receive(Frame frame) {
    if (frame.isExtended() || frame.isRemote() || frame.isFd() || frame.length() == 0) {
      return;
    }
    int command = frame.at(0);
    if (frame.id() >> 2 == (REQUEST << 6 | address) && frame.length() >= lengthOf(command)) {
      obey(command, frame);
    } else if (frame.id() >> 8 == BROADCAST && command == STOP_ALL) {
      become(Activity.IDLE);
    } else if (frame.id() >> 8 == BROADCAST && command == ATTRIBUTES) {
      announce(Reason.BROADCAST);
    } else if (frame.id() >> 8 == BROADCAST
        && command == START_GROUP
        && frame.length() >= 2
        && label() != 0
        && frame.at(1) == label()) {
      lastScan.ifPresent(this::startScan);
    }
  }

  private static int lengthOf(int command) {
    return switch (command) {
      case SCAN -> 6;
      case MEASURE -> 4;
      case READ_RING -> 3;
      case READ_KEPT, WRITE_OUTPUTS -> 2;
      default -> 1;
    };
  }

  private int label() {
    return lastScan.map(request -> request.at(5)).orElse(0);
  }

  private void obey(int command, Frame frame) {
    switch (command) {
      case STOP -> become(Activity.IDLE);
      case SCAN -> startScan(frame);
      case MEASURE -> startChannel(frame);
      case READ_KEPT -> {
        if (frame.at(1) < CHANNELS) {
          sendValue(command, kept[frame.at(1)]);
        }
      }
      case READ_RING -> sendValue(command, ring[(int) frame.unsigned(1, 2) % RING_SIZE]);
      case READ_REGISTERS -> reply(command, outputs, (int) context.number("inputs"));
      case WRITE_OUTPUTS -> outputs = frame.at(1);
      case STATUS -> reply(command, activity.flags, label(), pointer, pointer >> 8, 0);
      case ATTRIBUTES -> announce(Reason.REQUEST);
      default -> {
        // It has no way to refuse anything.
      }
    }
  }

  private void become(Activity next) {
    measuring.cancel();
    activity = next;
  }

  private void startScan(Frame request) {
    if (request.at(1) <= request.at(2)
        && request.at(2) < CHANNELS
        && request.at(3) < MEASURING_MILLIS.size()) {
      lastScan = Optional.of(request);
      become(Activity.SCANNING);
      scan(request, request.at(1));
    }
  }

  private void scan(Frame request, int channel) {
    Duration cycle = Duration.ofMillis(MEASURING_MILLIS.get(request.at(3)));
    int mode = request.at(4);
    measuring =
        context
            .scheduler()
            .after(
                cycle.multipliedBy(
                    CYCLES_PER_CHANNEL + (channel == request.at(1) ? CALIBRATION_CYCLES : 0)),
                () -> {
                  kept[channel] = convert((mode >> channel % 2 * 2 & 3) << 6 | channel, cycle);
                  if ((mode & TRANSMIT) != 0) {
                    sendValue(SCAN, kept[channel]);
                  }
                  if (channel < request.at(2) || (mode & REPEAT) != 0) {
                    scan(request, channel < request.at(2) ? channel + 1 : request.at(1));
                  } else {
                    become(Activity.IDLE);
                  }
                });
  }

  private void startChannel(Frame request) {
    if ((request.at(1) & 0x3F) < CHANNELS && request.at(2) < MEASURING_MILLIS.size()) {
      become(Activity.ONE_CHANNEL);
      pointer = (request.at(3) & TRANSMIT) == 0 ? 0 : pointer;
      measure(request, CALIBRATION_CYCLES + 1);
    }
  }

  private void measure(Frame request, int cycles) {
    Duration cycle = Duration.ofMillis(MEASURING_MILLIS.get(request.at(2)));
    boolean transmits = (request.at(3) & TRANSMIT) != 0;
    measuring =
        context
            .scheduler()
            .after(
                cycle.multipliedBy(cycles),
                () -> {
                  int value = convert(request.at(1), cycle);
                  if (transmits) {
                    sendValue(MEASURE, value);
                  } else {
                    ring[pointer] = value;
                    pointer = (pointer + 1) % RING_SIZE;
                  }
                  if (!transmits || (request.at(3) & REPEAT) != 0) {
                    measure(request, 1);
                  } else {
                    become(Activity.IDLE);
                  }
                });
  }

  /** The converter integrates, which removes a sine whose period divides the measuring time. */
  private int convert(int attribute, Duration cycle) {
    double volts =
        context
            .port("channel[" + (attribute & 0x3F) + "]")
            .voltage()
            .meanOver(context.age().minus(cycle), context.age());
    long exact = Math.round(volts * StrictMath.pow(10, attribute >> 6) / 10 * CODE_OF_TEN_VOLTS);
    return (int) Math.max(-LARGEST_CODE - 1, Math.min(LARGEST_CODE, exact)) << 8 | attribute;
  }

  private void sendValue(int command, int value) {
    reply(command, value, value >> 8, value >> 16, value >> 24);
  }

  /** Device code 2, hardware revision 1, software version 2. */
  private void announce(Reason reason) {
    reply(ATTRIBUTES, 2, 1, 2, reason.ordinal());
  }

  private void reply(int... values) {
    byte[] data = new byte[values.length];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) values[i];
    }
    bus.send(Frame.of(REPLY << 8 | address << 2, data));
  }
}
