package org.canbench.trace.format.write;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.canbench.trace.TraceFrame;

/** Vector's binary logs. The header has totals, which stay zero unless the file is saved whole. */
final class BlfWriter extends TraceWriter {
  static final int FILE_HEADER = 144;

  private static final int OBJECT_HEADER = 32;
  private static final int CONTAINER_SIZE = 1 << 17;
  private static final int LARGEST_OBJECT = 136;
  private static final int MESSAGE = 1;
  private static final int CONTAINER = 10;
  private static final int ERROR = 73;
  private static final int FD_MESSAGE = 101;
  private static final int NANOSECONDS = 2;
  private static final int ZLIB = 2;

  private final ByteBuffer objects = buffer(CONTAINER_SIZE);
  private LocalDateTime start;
  private long last;
  private long count;
  private long size = FILE_HEADER;
  private long unpackedSize = FILE_HEADER;

  BlfWriter(OutputStream output) {
    super(output);
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  void appendHeader(LocalDateTime time) {
    start = time;
    text.add(header());
  }

  /** With the totals so far. */
  byte[] header() {
    ByteBuffer header = buffer(FILE_HEADER).put("LOGG".getBytes(StandardCharsets.US_ASCII));
    // No application of Vector's, and then the version of the format.
    header.putInt(FILE_HEADER).putInt(0).put(new byte[] {2, 6, 8, 1});
    header.putLong(size).putLong(unpackedSize).putInt((int) count).putInt(0);
    for (LocalDateTime time : List.of(start, start.plusNanos(last))) {
      IntStream.of(
              time.getYear(),
              time.getMonthValue(),
              time.getDayOfWeek().getValue() % 7,
              time.getDayOfMonth(),
              time.getHour(),
              time.getMinute(),
              time.getSecond(),
              time.getNano() / 1_000_000)
          .forEach(part -> header.putShort((short) part));
    }
    return header.array();
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) {
    if (objects.remaining() < LARGEST_OBJECT) {
      appendPending();
    }
    lose(offset < 0, "times before the start");
    long time = Math.max(0, offset);
    last = Math.max(last, time);
    count++;
    int id = frame.extended ? frame.id | 1 << 31 : frame.id;
    int channel = channelOf(frame.bus);
    int direction = frame.sent ? 1 : 0;
    int end;
    if (frame.kind == TraceFrame.Kind.ERROR) {
      end = begin(ERROR, 32, time);
      objects.putShort((short) channel);
      lose(true, "the details of error frames");
    } else if (frame.kind == TraceFrame.Kind.FD) {
      end = begin(FD_MESSAGE, 40 + (frame.length + 3 & ~3), time);
      objects
          .putInt(channel & 0xFF | frame.lengthCode() << 8 | frame.length << 16)
          .putInt(id)
          .putInt(0);
      objects
          .putInt(0x1000 | frame.fdFlags << 13)
          .putLong(0)
          .putLong(0)
          .putInt(direction << 16)
          .putInt(0);
      objects.put(frame.data, 0, frame.length);
    } else {
      end = begin(MESSAGE, 16, time);
      int flags = direction | (frame.kind == TraceFrame.Kind.REMOTE ? 0x80 : 0);
      objects.putInt(channel | flags << 16 | frame.length << 24).putInt(id).putLong(frame.head());
    }
    while (objects.position() < end) {
      objects.put((byte) 0);
    }
  }

  /** Returns where the object ends. */
  private int begin(int type, int body, long time) {
    baseHeader(objects, OBJECT_HEADER, OBJECT_HEADER + body, type)
        .putInt(NANOSECONDS)
        .putInt(0)
        .putLong(time);
    return objects.position() + body;
  }

  private static ByteBuffer baseHeader(ByteBuffer into, int headerSize, int objectSize, int type) {
    return into.putInt('L' | 'O' << 8 | 'B' << 16 | 'J' << 24)
        .putInt(headerSize | 1 << 16)
        .putInt(objectSize)
        .putInt(type);
  }

  @Override
  void appendPending() {
    int length = objects.position();
    if (length == 0) {
      return;
    }
    byte[] packed = new byte[length + length / 8 + 64];
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(objects.flip());
    deflater.finish();
    int packedSize = deflater.deflate(packed);
    deflater.end();
    objects.clear();
    int whole = OBJECT_HEADER + packedSize;
    // The format pads by the remainder itself, not up to a multiple of four.
    ByteBuffer container = baseHeader(buffer(whole + whole % 4), 16, whole, CONTAINER);
    text.add(container.putLong(ZLIB).putLong(length).put(packed, 0, packedSize).array());
    size += container.capacity();
    unpackedSize += OBJECT_HEADER + length;
  }
}
