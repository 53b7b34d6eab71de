package org.canbench.trace.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;

/**
 * Some thousand frames, in the bytes that also go to disk. Each has three numbers: its time, its
 * data, and its meaning's number above its flags. A frame with more to keep has, instead of its
 * data, the place of that among the extras.
 */
final class Chunk {
  static final int SHIFT = 12;
  static final int FRAMES = 1 << SHIFT;
  static final int CELL = 3 * Long.BYTES;

  private static final int HAS_EXTRA = 1 << 13;
  private static final TraceFrame.Kind[] KINDS = TraceFrame.Kind.values();
  private static final VarHandle NUMBER =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final byte[] cells = new byte[CELL * FRAMES];

  /** For each: the latency, the size of the payload, the frame's data, and the payload. */
  volatile byte[] extras;

  int extrasSize;

  Chunk(int room) {
    extras = new byte[room];
  }

  private static int cellOf(long position) {
    return CELL * (int) (position & FRAMES - 1);
  }

  void put(long position, DecodedFrame frame, int meaning) {
    int cell = cellOf(position);
    boolean hasExtra = frame.length > Long.BYTES || frame.payload.length > 0 || frame.latency >= 0;
    NUMBER.set(cells, cell, frame.nanos);
    NUMBER.set(cells, cell + 8, hasExtra ? putExtra(frame) : frame.head());
    // The meaning has the identifier, but not an error frame's classes.
    NUMBER.set(
        cells,
        cell + 16,
        (long) meaning << 32
            | (frame.kind == TraceFrame.Kind.ERROR ? frame.id & 0xFFF : 0) << 14
            | (hasExtra ? HAS_EXTRA : 0)
            | frame.length << 5
            | frame.fdFlags << 3
            | (frame.sent ? 4 : 0)
            | frame.kind.ordinal());
  }

  private long putExtra(DecodedFrame frame) {
    int start = extrasSize;
    extrasSize += 16 + frame.length + frame.payload.length;
    byte[] all = extrasSize <= extras.length ? extras : Arrays.copyOf(extras, 2 * extrasSize);
    NUMBER.set(all, start, frame.latency);
    NUMBER.set(all, start + 8, (long) frame.payload.length);
    System.arraycopy(frame.data, 0, all, start + 16, frame.length);
    System.arraycopy(frame.payload, 0, all, start + 16 + frame.length, frame.payload.length);
    extras = all;
    return start;
  }

  int meaningAt(long position) {
    return (int) ((long) NUMBER.get(cells, cellOf(position) + 16) >>> 32);
  }

  void read(long position, Meaning meaning, DecodedFrame frame) {
    int cell = cellOf(position);
    long data = (long) NUMBER.get(cells, cell + 8);
    int bits = (int) (long) NUMBER.get(cells, cell + 16);
    frame.meaning = meaning;
    frame.number = position + 1;
    frame.nanos = (long) NUMBER.get(cells, cell);
    frame.kind = KINDS[bits & 3];
    frame.sent = (bits & 4) != 0;
    frame.fdFlags = bits >> 3 & 3;
    frame.length = bits >> 5 & 0xFF;
    frame.bus = meaning.identifier().bus();
    frame.extended = meaning.identifier().extended();
    frame.id = frame.kind == TraceFrame.Kind.ERROR ? bits >> 14 : meaning.identifier().id();
    if ((bits & HAS_EXTRA) == 0) {
      frame.setHead(data);
      frame.clearTransfer();
    } else {
      readExtra((int) data, frame);
    }
  }

  private void readExtra(int start, DecodedFrame frame) {
    byte[] all = extras;
    int payload = start + 16 + frame.length;
    frame.latency = (long) NUMBER.get(all, start);
    System.arraycopy(all, start + 16, frame.data, 0, frame.length);
    frame.payload =
        Arrays.copyOfRange(all, payload, payload + (int) (long) NUMBER.get(all, start + 8));
  }
}
