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

  private WireFormat() {}

  /** How many bit times the frame occupies the bus, with its stuff bits and the pause after it. */
  public static int bitTimes(Frame frame) {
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
      if (run == 5) {
        level ^= 1;
        run = 1;
        count++;
      }
    }
  }
}
