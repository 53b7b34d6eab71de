package org.canbench.canopen.sdo;

import java.util.OptionalLong;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.Frame;

/** The bytes of SDO block transfer that both directions share. */
final class Blocks {
  static final int MOST_SEGMENTS = 127;
  static final int LAST = 0x80;
  static final int CRC = 0x04;
  static final int SIZED = 0x02;

  /** From the side that receives the data. */
  static final int INVITE = 0xA0;

  static final int CONFIRM = 0xA1;
  static final int ACKNOWLEDGE = 0xA2;
  static final int START = 0xA3;

  /** From the side that sends it. */
  static final int OFFER = 0xC0;

  static final int END = 0xC1;

  /** So many blocks in a row may fail before a transfer is given up. */
  static final int FRUITLESS_BLOCKS = 10;

  private Blocks() {}

  /** The first byte without its flags and counts. */
  static int commandOf(Frame frame) {
    return frame.at(0) & (frame.at(0) >> 5 == OFFER >> 5 ? 0xE1 : 0xE3);
  }

  static boolean offersCrc(Frame initiate) {
    return (initiate.at(0) & CRC) != 0;
  }

  static OptionalLong sizeIn(Frame offer) throws SdoException {
    if ((offer.at(0) & SIZED) == 0) {
      return OptionalLong.empty();
    }
    requireLength(offer, 8);
    return OptionalLong.of(offer.unsigned(4, 4));
  }

  static int blockSizeIn(Frame frame, int position) throws SdoException {
    requireLength(frame, position + 1);
    if (frame.at(position) < 1 || frame.at(position) > MOST_SEGMENTS) {
      throw SdoException.refusal(AbortCode.BLOCK_SIZE);
    }
    return frame.at(position);
  }

  static void requireLength(Frame frame, int length) throws SdoException {
    if (frame.length() < length) {
      throw SdoException.refusal(AbortCode.WRONG_LENGTH);
    }
  }

  static byte[] offer(Address address, int size, boolean crc) {
    return SdoMessage.addressed(
        OFFER | SIZED | (crc ? CRC : 0), address, DataType.UNSIGNED32.bytesOf(size));
  }

  static byte[] invite(Address address, int blockSize, boolean crc) {
    return SdoMessage.addressed(INVITE | (crc ? CRC : 0), address, new byte[] {(byte) blockSize});
  }

  /** Eight bytes that begin with these. */
  static byte[] padded(int... start) {
    byte[] bytes = new byte[8];
    for (int i = 0; i < start.length; i++) {
      bytes[i] = (byte) start[i];
    }
    return bytes;
  }

  /** CRC-16/XMODEM. */
  static int crcOf(byte[] data) {
    int crc = 0;
    for (byte value : data) {
      crc ^= (value & 0xFF) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
      }
    }
    return crc;
  }
}
