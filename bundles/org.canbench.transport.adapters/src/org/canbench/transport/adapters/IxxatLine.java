package org.canbench.transport.adapters;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import org.canbench.transport.BusSettings;

/** The status of an IXXAT controller (CANLINESTATUS or CANLINESTATUS2), and its timing (CANBTP). */
final class IxxatLine {
  static final int OVERRUN = 0x02;
  static final int WARNING = 0x04;
  static final int BUS_OFF = 0x08;
  private static final int STOPPED = 0x10;

  /** Room for the channel's status, which follows that of the controller. */
  private static final int SIZE = 64;

  private static final int BTR0 = 1;
  private static final int STATE = 4;
  private static final int FD_MODE = 1;
  private static final int FD_NOMINAL_TIMING = 4;
  private static final int FD_DATA_TIMING = 20;
  private static final int FD_STATE = 36;

  private static final int TIMING_SIZE = 16;
  private static final int RATE = 4;
  private static final int TSEG1 = 8;
  private static final int TSEG2 = 10;
  private static final int SJW = 12;
  private static final int DELAY_OFFSET = 14;

  /** In this mode a timing holds a prescaler in place of the rate. */
  private static final int RAW = 0x01;

  private final boolean fd;
  private final ByteBuffer status = FrameFlags.structure(SIZE);

  /** Takes whether the library is the one for CAN FD. */
  IxxatLine(boolean fd) {
    this.fd = fd;
  }

  /** Returns the driver's status. */
  int ask(Vci vci, Pointer channel) {
    return vci.canChannelGetStatus(channel, status.array());
  }

  int state() {
    return status.getInt(fd ? FD_STATE : STATE);
  }

  boolean isRunning() {
    return (state() & STOPPED) == 0;
  }

  ChannelRates rates(int clockHz) {
    return fd
        ? new ChannelRates(
            rateAt(FD_NOMINAL_TIMING, clockHz),
            status.get(FD_MODE) == 0 ? 0 : rateAt(FD_DATA_TIMING, clockHz))
        : Controllers.ratesOf(Short.reverseBytes(status.getShort(BTR0)));
  }

  private int rateAt(int timing, int clockHz) {
    int rate = status.getInt(timing + RATE);
    if ((status.getInt(timing) & RAW) == 0 || rate == 0) {
      return rate;
    }
    return clockHz / rate / (1 + status.getChar(timing + TSEG1) + status.getChar(timing + TSEG2));
  }

  /** The segments are only proportions. Their sums are those that python-can uses. */
  static byte[] nominalTiming(BusSettings settings) {
    return timing(settings.bitRate().orElseThrow(), 8000, settings.nominalSamplePoint()).array();
  }

  static byte[] dataTiming(BusSettings settings) {
    int rate = settings.dataBitRate().orElseThrow();
    ByteBuffer timing =
        timing(rate, (int) Math.min(2000, 4_000_000_000L / rate), settings.dataSamplePoint());
    return timing.putShort(DELAY_OFFSET, timing.getShort(TSEG1)).array();
  }

  private static ByteBuffer timing(int rate, int parts, double samplePoint) {
    int before = (int) Math.round(parts * samplePoint);
    return FrameFlags.structure(TIMING_SIZE)
        .putInt(RATE, rate)
        .putShort(TSEG1, (short) before)
        .putShort(TSEG2, (short) (parts - before))
        .putShort(SJW, (short) (parts - before));
  }
}
