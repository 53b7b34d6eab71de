package org.canbench.trace.decode;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.trace.TraceFrame;

/** Gathers the segments of a block transfer. Only those that the receiver acknowledges count. */
final class BlockCollector {
  private static final int SEGMENT = 7;

  private final byte[] block = new byte[0x80 * SEGMENT];
  private final BitSet seen = new BitSet();
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private int last;
  private boolean whole = true;

  void add(TraceFrame frame) {
    int number = frame.at(0) & 0x7F;
    System.arraycopy(frame.data, 1, block, number * SEGMENT, SEGMENT);
    seen.set(number, frame.length > SEGMENT);
    last = frame.at(0) >= 0x80 ? number : last;
  }

  /**
   * For no bytes, some senders go straight to an end that has seven unused bytes and a CRC of 0.
   */
  boolean endsWithoutSegment(TraceFrame frame) {
    return whole
        && data.size() == 0
        && seen.isEmpty()
        && frame.at(0) == 0xDD
        && IntStream.range(1, frame.length).allMatch(i -> frame.at(i) == 0);
  }

  /** Returns whether the last segment is among them. */
  boolean acknowledge(int count) {
    whole &= seen.nextClearBit(1) > count && data.size() <= SdoMessage.MAX_TRANSFER;
    if (whole) {
      data.write(block, SEGMENT, count * SEGMENT);
    }
    boolean ended = last > 0 && last <= count;
    seen.clear();
    last = 0;
    return ended;
  }

  /** Empty if the trace lacks a segment. */
  Optional<byte[]> content(int unusedBytes) {
    return Optional.of(Arrays.copyOf(data.toByteArray(), Math.max(0, data.size() - unusedBytes)))
        .filter(any -> whole);
  }
}
