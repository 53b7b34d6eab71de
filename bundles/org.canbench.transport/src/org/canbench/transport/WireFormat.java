package org.canbench.transport;

/** A frame as the bits of ISO 11898-1. */
public final class WireFormat {
  /** CRC delimiter, acknowledgement, end of frame and intermission, which are never stuffed. */
  private static final int TRAILER_BITS = 1 + 2 + 7 + 3;

  private static final int CRC_POLYNOMIAL = 0x4599;

  private int count;
  private int crc;
  private int level = -1;
  private int run;
  private boolean justStuffed;

  private WireFormat() {}

  /**
   * How long a frame occupies the bus, with its stuff bits and the pause after it.
   *
   * @param nominal bits at the bus's bit rate
   * @param fast bits at its data bit rate
   */
  public record Bits(int nominal, int fast) {
    /** Without a data bit rate, all bits take the nominal time. Needs a bit rate. */
    public long nanos(BusSettings settings) {
      int rate = settings.nominal().orElseThrow().bitRate();
      int dataRate = settings.isFd() ? settings.data().get().bitRate() : rate;
      return nominal * 1_000_000_000L / rate + fast * 1_000_000_000L / dataRate;
    }
  }

  public static long nanos(Frame frame, BusSettings settings) {
    return bits(frame).nanos(settings);
  }

  public static Bits bits(Frame frame) {
    return frame.isFd() ? fdBits(frame) : new Bits(classicBits(frame), 0);
  }

  private static Bits fdBits(Frame frame) {
    WireFormat wire = new WireFormat();
    wire.put(0, 1);
    wire.put(
        arbitrationField(frame) >> (frame.isExtended() ? 0 : 19), frame.isExtended() ? 32 : 13);
    // FDF, the reserved bit, and BRS.
    wire.put(frame.switchesBitRate() ? 0b101 : 0b100, 3);
    int arbitration = wire.count;
    wire.put(frame.isErrorPassive() ? 1 : 0, 1);
    wire.put(frame.lengthCode(), 4);
    for (byte value : frame.data()) {
      wire.put(value, 8);
    }
    // The CRC field begins with a fixed stuff bit, which stands in for one that is due there.
    int total =
        wire.count - (wire.justStuffed ? 1 : 0) + fdCrcFieldBits(frame.length()) + TRAILER_BITS;
    // The rate changes within BRS and within the CRC delimiter, which makes one bit of each rate.
    int fast = frame.switchesBitRate() ? total - arbitration - (TRAILER_BITS - 1) : 0;
    return new Bits(total - fast, fast);
  }

  /** The stuff count and the CRC, with a fixed stuff bit before every four bits. */
  private static int fdCrcFieldBits(int length) {
    return length <= 16 ? 4 + 17 + 6 : 4 + 21 + 7;
  }

  private static int classicBits(Frame frame) {
    WireFormat wire = new WireFormat();
    wire.put(0, 1);
    if (frame.isExtended()) {
      wire.put(arbitrationField(frame), 32);
      wire.put(0, 2);
    } else {
      wire.put(arbitrationField(frame) >> 19, 13);
      wire.put(0, 1);
    }
    wire.put(frame.length(), 4);
    for (byte value : frame.data()) {
      wire.put(value, 8);
    }
    wire.put(wire.crc, 15);
    return wire.count + TRAILER_BITS;
  }

  /** The bits that decide arbitration, first bit highest. The lower number wins. */
  static long arbitrationField(Frame frame) {
    long id = frame.id();
    long remote = frame.isRemote() ? 1 : 0;
    if (frame.isExtended()) {
      return id >> 18 << 21 | 0b11 << 19 | (id & 0x3FFFF) << 1 | remote;
    }
    return id << 21 | remote << 20;
  }

  private void put(long value, int bits) {
    for (int position = bits - 1; position >= 0; position--) {
      int bit = (int) (value >> position & 1);
      boolean feedback = (crc >> 14 ^ bit) == 1;
      crc = (crc << 1 & 0x7FFF) ^ (feedback ? CRC_POLYNOMIAL : 0);
      run = bit == level ? run + 1 : 1;
      level = bit;
      count++;
      justStuffed = run == 5;
      if (justStuffed) {
        level ^= 1;
        run = 1;
        count++;
      }
    }
  }
}
