package org.canbench.trace;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/**
 * One record of a trace. Readers fill the same instance again and again, since an object for each
 * of ten million frames would cost more than reading them.
 */
public class TraceFrame {
  /** For an error frame, identifier and data are those of SocketCAN. */
  public enum Kind {
    DATA,
    REMOTE,
    FD,
    ERROR
  }

  public static final int LONGEST = 64;
  public static final int BIT_RATE_SWITCH = 1;
  public static final int ERROR_PASSIVE = 2;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Bytes beyond {@link #length} mean nothing. */
  public final byte[] data = new byte[LONGEST];

  /** Counted from 1, error frames included. */
  public long number;

  public long nanos;
  public String bus = "";
  public int id;
  public boolean extended;
  public Kind kind = Kind.DATA;
  public int fdFlags;
  public boolean sent;
  public int length;

  /** The data length code that has room for the bytes. */
  public final int lengthCode() {
    return Frame.lengthCodeOf(length);
  }

  /** All but the number. */
  public final void set(TraceFrame other) {
    nanos = other.nanos;
    bus = other.bus;
    id = other.id;
    extended = other.extended;
    kind = other.kind;
    fdFlags = other.fdFlags;
    sent = other.sent;
    length = other.length;
    for (int i = 0; i < length; i += Long.BYTES) {
      setWord(i, other.wordAt(i));
    }
  }

  /** Eight bytes from that position on, the first one lowest. */
  public final long wordAt(int position) {
    return (long) EIGHT_BYTES.get(data, position);
  }

  public final void setWord(int position, long bits) {
    EIGHT_BYTES.set(data, position, bits);
  }

  public final void set(TraceRecord record) {
    Frame frame = record.frame();
    place(record.time(), record.bus(), frame.isRemote() ? Kind.REMOTE : Kind.DATA);
    id = frame.id();
    extended = frame.isExtended();
    sent = record.sent();
    length = frame.length();
    if (frame.isFd()) {
      kind = Kind.FD;
      fdFlags =
          (frame.switchesBitRate() ? BIT_RATE_SWITCH : 0)
              | (frame.isErrorPassive() ? ERROR_PASSIVE : 0);
      System.arraycopy(frame.data(), 0, data, 0, length);
    } else {
      setHead(frame.unsigned(0, length));
    }
  }

  /** Lost frames show as the controller's overrun. Returns false for a mere notice. */
  public final boolean set(BusIncident happened) {
    Incident.ErrorFrame error =
        happened.incident() instanceof Incident.ErrorFrame given
            ? given
            : Incident.ErrorFrame.OVERRUN;
    place(happened.time(), happened.bus(), Kind.ERROR);
    setError(error.classes());
    setHead(error.details());
    return !(happened.incident() instanceof Incident.Notice);
  }

  private void place(Duration time, String where, Kind what) {
    nanos = time.toNanos();
    bus = where;
    kind = what;
    fdFlags = 0;
  }

  /** Makes this an error frame of those SocketCAN classes, without details. */
  public final void setError(int classes) {
    kind = Kind.ERROR;
    id = classes;
    extended = false;
    sent = false;
    length = Frame.MAX_LENGTH;
    setHead(0);
  }

  /** The first eight bytes, the first one lowest. */
  public final long head() {
    long bits = wordAt(0);
    return kind == Kind.REMOTE ? 0 : length >= Long.BYTES ? bits : bits & (1L << 8 * length) - 1;
  }

  public final void setHead(long bits) {
    setWord(0, bits);
  }

  public final int at(int position) {
    return data[position] & 0xFF;
  }

  /** None for a remote frame. */
  public final int dataLength() {
    return kind == Kind.REMOTE ? 0 : length;
  }

  public final byte[] bytes() {
    return Arrays.copyOf(data, dataLength());
  }

  /** Whether a classic CAN adapter could send it. */
  public final boolean isClassic() {
    return kind == Kind.DATA || kind == Kind.REMOTE;
  }

  /** Not for an error frame. */
  public final Frame toFrame() {
    if (kind == Kind.FD) {
      return Frame.fd(
          id, extended, (fdFlags & BIT_RATE_SWITCH) != 0, (fdFlags & ERROR_PASSIVE) != 0, bytes());
    }
    return Frame.of(id, extended, kind == Kind.REMOTE, Arrays.copyOf(data, length));
  }

  public final void appendId(TextBuffer text) {
    text.hex(
        kind == Kind.ERROR ? id | Incident.ErrorFrame.FLAG : id,
        extended || kind == Kind.ERROR ? 8 : 3);
  }

  /** The notation of cansend and candump. */
  public final void appendTo(TextBuffer text) {
    appendId(text);
    text.add('#');
    if (kind == Kind.REMOTE) {
      text.add('R');
      if (length > 0) {
        text.decimal(length);
      }
    } else {
      if (kind == Kind.FD) {
        text.add('#').hex(fdFlags, 1);
      }
      text.hex(data, length);
    }
  }

  @Override
  public final String toString() {
    TextBuffer text = new TextBuffer();
    appendTo(text);
    return text.toString();
  }
}
