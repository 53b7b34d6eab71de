package org.canbench.instruments;

import java.time.Duration;
import java.util.List;
import org.canbench.lang.value.ValueException;
import org.canbench.simulation.Mounting;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** The BINP CANADC40: single-channel measurements and the digital registers. */
final class CanAdc40 {
  private static final int CHANNELS = 40;
  private static final int BROADCAST = 5;
  private static final int REQUEST = 6;
  private static final int REPLY = 7;

  private static final int STOP = 0x00;
  private static final int MEASURE = 0x02;
  private static final int STOP_ALL = 0x03;
  private static final int READ_REGISTERS = 0xF8;
  private static final int WRITE_OUTPUTS = 0xF9;
  private static final int ATTRIBUTES = 0xFF;

  private static final int REPEAT = 1 << 4;
  private static final int TRANSMIT = 1 << 5;
  private static final List<Integer> MEASURING_MILLIS = List.of(1, 2, 5, 10, 20, 40, 80, 160);
  private static final int CALIBRATION_CYCLES = 10;
  private static final int CODE_OF_TEN_VOLTS = 0x3FFFFF;
  private static final int LARGEST_CODE = 0x7FFFFF;
  private static final byte OPEN_INPUTS = (byte) 0xFF;

  /** Why the attributes are sent, in the order of the codes. */
  private enum Reason {
    POWER_UP,
    RESET_BUTTON,
    REQUEST,
    BROADCAST
  }

  private final Mounting mounting;
  private final Channel bus;
  private final int address;
  private Timer measuring = Timer.NONE;
  private byte outputs;

  CanAdc40(Mounting mounting) {
    this.mounting = mounting;
    bus = mounting.channel();
    address = mounting.number();
    if (address > 63) {
      throw new ValueException("its address must be 0 to 63");
    }
    bus.listen(this::receive);
    announce(Reason.POWER_UP);
  }

  private void receive(Frame frame) {
    if (frame.isExtended() || frame.isRemote() || frame.length() == 0) {
      return;
    }
    int command = frame.at(0);
    if (frame.id() >> 8 == BROADCAST) {
      if (command == STOP_ALL) {
        measuring.cancel();
      } else if (command == ATTRIBUTES) {
        announce(Reason.BROADCAST);
      }
    } else if (frame.id() >> 2 == (REQUEST << 6 | address)) {
      obey(command, frame);
    }
  }

  private void obey(int command, Frame frame) {
    if (command == STOP) {
      measuring.cancel();
    } else if (command == MEASURE
        && frame.length() >= 4
        && (frame.at(1) & 0x3F) < CHANNELS
        && frame.at(2) < MEASURING_MILLIS.size()) {
      measuring.cancel();
      Duration cycle = Duration.ofMillis(MEASURING_MILLIS.get(frame.at(2)));
      if ((frame.at(3) & TRANSMIT) != 0) {
        measureAfter(
            cycle.multipliedBy(CALIBRATION_CYCLES + 1),
            cycle,
            frame.at(1),
            (frame.at(3) & REPEAT) != 0);
      }
    } else if (command == READ_REGISTERS) {
      reply((byte) READ_REGISTERS, outputs, OPEN_INPUTS);
    } else if (command == WRITE_OUTPUTS && frame.length() >= 2) {
      outputs = (byte) frame.at(1);
    } else if (command == ATTRIBUTES) {
      announce(Reason.REQUEST);
    }
  }

  private void measureAfter(Duration delay, Duration cycle, int attribute, boolean repeat) {
    measuring =
        mounting
            .scheduler()
            .after(
                delay,
                () -> {
                  // The converter integrates over the measuring time, which removes the ripple.
                  double volts =
                      mounting.port("channel[" + (attribute & 0x3F) + "]").voltage().dc();
                  long exact =
                      Math.round(
                          volts * StrictMath.pow(10, attribute >> 6) / 10 * CODE_OF_TEN_VOLTS);
                  long code = Math.max(-LARGEST_CODE - 1, Math.min(LARGEST_CODE, exact));
                  reply(
                      (byte) MEASURE,
                      (byte) attribute,
                      (byte) code,
                      (byte) (code >> 8),
                      (byte) (code >> 16));
                  if (repeat) {
                    measureAfter(cycle, cycle, attribute, true);
                  }
                });
  }

  /** Device code 2, hardware revision 1, software version 2. */
  private void announce(Reason reason) {
    reply((byte) ATTRIBUTES, (byte) 2, (byte) 1, (byte) 2, (byte) reason.ordinal());
  }

  private void reply(byte... data) {
    bus.send(Frame.of(REPLY << 8 | address << 2, data));
  }
}
