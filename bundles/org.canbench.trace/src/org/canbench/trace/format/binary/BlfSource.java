package org.canbench.trace.format.binary;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.BusNames;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;
import org.canbench.trace.format.text.Digits;
import org.canbench.trace.format.text.LineFormat;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** Vector's binary logs. Objects lie in compressed containers, and may go on in the next one. */
public final class BlfSource implements FrameSource {
  private static final int CONTAINER = 10;
  private static final int CONTAINER_HEADER = 32;
  private static final int MESSAGE = 1;
  private static final int ERROR = 2;
  private static final int ERROR_EXTENDED = 73;
  private static final int MESSAGE_2 = 86;
  private static final int FD_MESSAGE = 100;
  private static final int FD_MESSAGE_64 = 101;
  private static final int FD_ERROR = 104;

  private final Damage damage;
  private final BlfObjects outer;
  private final BlfObjects inner;
  private final long origin;

  /** Of the records that the header announces. */
  private long missing;

  private final String[] buses = new String[BusNames.MOST];

  public BlfSource(InputStream input, Damage damage) throws IOException {
    this.damage = damage;
    ByteBuffer header =
        ByteBuffer.wrap(Arrays.copyOf(input.readNBytes(72), 72)).order(ByteOrder.LITTLE_ENDIAN);
    input.readNBytes(Math.max(0, Math.min(1024, header.getInt(4)) - 72));
    origin = startIn(header);
    missing = Integer.toUnsignedLong(header.getInt(32));
    outer = new BlfObjects(input, damage);
    inner = new BlfObjects(new Contents(), damage);
    Arrays.setAll(buses, Integer::toString);
  }

  private static long startIn(ByteBuffer header) {
    try {
      return FrameSource.nanosOf(
          LocalDateTime.of(
              header.getChar(40),
              header.getChar(42),
              header.getChar(46),
              header.getChar(48),
              header.getChar(50),
              header.getChar(52),
              header.getChar(54) * 1_000_000));
    } catch (DateTimeException e) {
      return 0;
    }
  }

  @Override
  public long origin() {
    return origin;
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    for (Optional<ByteBuffer> object = inner.next(); object.isPresent(); object = inner.next()) {
      missing--;
      try {
        if (read(object.get(), frame)) {
          return true;
        }
      } catch (IndexOutOfBoundsException e) {
        damage.add("skipped a record that is too short");
      }
    }
    if (missing > 0) {
      damage.note(
          "the file ends " + missing + " records before its header says; it may be cut off");
      missing = 0;
    }
    return false;
  }

  private boolean read(ByteBuffer object, TraceFrame frame) {
    int type = object.getInt(12);
    int start = object.getChar(4);
    ByteBuffer body = object.slice(start, object.limit() - start).order(ByteOrder.LITTLE_ENDIAN);
    frame.fdFlags = 0;
    switch (type) {
      case MESSAGE, MESSAGE_2 -> message(body, 8, false, frame);
      case FD_MESSAGE -> message(body, 20, (body.get(13) & 1) != 0, frame);
      case FD_MESSAGE_64 -> message64(body, start, object.limit() == object.capacity(), frame);
      case ERROR, ERROR_EXTENDED, FD_ERROR -> frame.setError(Incident.ErrorFrame.BUS_ERROR);
      default -> {
        return false;
      }
    }
    frame.bus = buses[body.get(0) & 0xFF];
    frame.nanos = object.getLong(24) * (object.getInt(16) == 1 ? 10 * Digits.MICROSECOND : 1);
    return true;
  }

  private static void readId(ByteBuffer body, TraceFrame frame) {
    frame.id = body.getInt(4) & Frame.MAX_EXTENDED_ID;
    frame.extended = body.getInt(4) < 0 || frame.id > Frame.MAX_STANDARD_ID;
  }

  private static void message(ByteBuffer body, int data, boolean fd, TraceFrame frame) {
    readId(body, frame);
    frame.sent = (body.get(2) & 1) != 0;
    frame.kind = fd ? TraceFrame.Kind.FD : TraceFrame.Kind.DATA;
    frame.length =
        fd
            ? Math.min(TraceFrame.LONGEST, body.get(14) & 0xFF)
            : Math.min(Frame.MAX_LENGTH, body.get(3) & 0xFF);
    body.get(data, frame.data, 0, frame.length);
    if (body.get(2) < 0) {
      LineFormat.makeRemote(frame, frame.length);
    } else if (fd) {
      frame.fdFlags = body.get(13) >> 1 & 3;
    }
  }

  /** Some writers leave out bytes at the end of the data, which then count as zeros. */
  private static void message64(ByteBuffer body, int headerSize, boolean whole, TraceFrame frame) {
    readId(body, frame);
    int flags = body.getInt(12);
    int extension = body.get(35) & 0xFF;
    frame.sent = body.get(34) != 0;
    frame.length = Math.min(TraceFrame.LONGEST, body.get(2) & 0xFF);
    Arrays.fill(frame.data, (byte) 0);
    body.get(
        40,
        frame.data,
        0,
        whole
            ? Math.min(frame.length, (extension == 0 ? body.limit() : extension - headerSize) - 40)
            : frame.length);
    frame.kind =
        (flags & 0x1000) != 0 || frame.length > Frame.MAX_LENGTH
            ? TraceFrame.Kind.FD
            : TraceFrame.Kind.DATA;
    if ((flags & 0x10) != 0) {
      LineFormat.makeRemote(frame, body.get(1) & 15);
    } else if (frame.kind == TraceFrame.Kind.FD) {
      frame.fdFlags = flags >> 13 & 3;
    }
  }

  /** The contents of all containers, one after the other. */
  private final class Contents extends InputStream {
    private InputStream current = InputStream.nullInputStream();

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      while (true) {
        try {
          int count = current.read(bytes, offset, length);
          if (count > 0) {
            return count;
          }
        } catch (EOFException | ZipException e) {
          damage.add("a block of records is cut off or damaged");
        }
        current.close();
        current = InputStream.nullInputStream();
        Optional<ByteBuffer> object = outer.next();
        if (object.isEmpty()) {
          return -1;
        }
        current = open(object.get());
      }
    }

    private InputStream open(ByteBuffer object) {
      if (object.getInt(12) != CONTAINER || object.limit() < CONTAINER_HEADER) {
        object.put(0, "LOBJ".getBytes(StandardCharsets.US_ASCII));
        return new ByteArrayInputStream(object.array(), 0, object.limit());
      }
      InputStream data =
          new ByteArrayInputStream(
              object.array(), CONTAINER_HEADER, object.limit() - CONTAINER_HEADER);
      return object.getChar(BlfObjects.BASE_HEADER) == 0 ? data : new InflaterInputStream(data);
    }
  }
}
