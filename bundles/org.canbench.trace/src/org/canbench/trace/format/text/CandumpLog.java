package org.canbench.trace.format.text;

import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.BusNames;
import org.canbench.transport.Frame;

/**
 * {@code (1.000000) can0 123#1122}, read without splitting it: this is the format of long traces.
 */
public final class CandumpLog extends LineFormat {
  private final BusNames buses = new BusNames();
  private final DeltaTimes deltas = new DeltaTimes();
  private boolean padded;

  @Override
  public void learnFrom(LineFormat trial) {
    if (trial instanceof CandumpLog tried) {
      deltas.learnFrom(tried.deltas, tried.padded, notes);
    }
  }

  @Override
  Optional<Supplier<LineFormat>> forBlocks() {
    return deltas.isSumming() ? Optional.empty() : Optional.of(CandumpLog::new);
  }

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    byte[] bytes = line.bytes;
    int end = line.end;
    BadLine.require(bytes[line.start] == '(', "no time");
    int position = readTime(bytes, line.start + 1, end, frame);
    int name = skipBlanks(bytes, position + 1, end);
    position = name;
    while (position < end && !Line.isBlank(bytes[position])) {
      position++;
    }
    int rest =
        skipBlanks(bytes, readFrame(bytes, skipBlanks(bytes, position, end), end, frame), end);
    if (rest < end) {
      frame.sent = (bytes[rest] | 0x20) == 't';
      BadLine.require(
          rest + 1 == end && (frame.sent || (bytes[rest] | 0x20) == 'r'), "text after the frame");
    }
    frame.bus = buses.of(line, name, position);
    // Unlike other writers of this format, candump fills its seconds up with zeros.
    padded |= bytes[line.start + 1] == '0' && bytes[line.start + 2] == '0';
    deltas.resolve(frame);
    return true;
  }

  /** Returns where the closing bracket is. */
  private static int readTime(byte[] bytes, int from, int end, TraceFrame frame) throws BadLine {
    int position = from + Digits.CLOCK_LENGTH;
    frame.nanos = position < end && bytes[position] == ')' ? Digits.clock(bytes, from) : -1;
    if (frame.nanos < 0) {
      position = from;
      while (position < end && bytes[position] != ')') {
        position++;
      }
      frame.nanos = Digits.time(bytes, from, position, Digits.SECOND);
    }
    return position;
  }

  private static int skipBlanks(byte[] bytes, int from, int end) {
    int position = from;
    while (position < end && Line.isBlank(bytes[position])) {
      position++;
    }
    return position;
  }

  /** Reads the notation of cansend, and returns where it ends. */
  public static int readFrame(byte[] bytes, int from, int end, TraceFrame frame) throws BadLine {
    int position = from;
    int id = 0;
    for (int digit; position < end && (digit = Digits.valueOf(bytes[position])) >= 0; position++) {
      id = id << 4 | digit;
    }
    BadLine.require(
        position < end
            && bytes[position] == '#'
            && position > from
            && position - from <= 8
            && id >>> 30 == 0,
        "no identifier");
    boolean error = id > Frame.MAX_EXTENDED_ID;
    frame.id = id & Frame.MAX_EXTENDED_ID;
    frame.extended = !error && (position - from > 4 || id > Frame.MAX_STANDARD_ID);
    frame.kind = error ? TraceFrame.Kind.ERROR : TraceFrame.Kind.DATA;
    position++;
    if (position < end && (bytes[position] | 0x20) == 'r' && !error) {
      boolean sized = ++position < end && Digits.valueOf(bytes[position]) >= 0;
      makeRemote(frame, sized ? Digits.valueOf(bytes[position++]) : 0);
    } else {
      if (position + 1 < end && bytes[position] == '#' && !error) {
        BadLine.require(Digits.valueOf(bytes[position + 1]) >= 0, "no CAN FD flags");
        frame.kind = TraceFrame.Kind.FD;
        frame.fdFlags = Digits.valueOf(bytes[position + 1]) & 3;
        position += 2;
      }
      position = readData(bytes, position, end, frame);
    }
    // A length code above 8 may follow, as in _E.
    position += position + 1 < end && bytes[position] == '_' ? 2 : 0;
    BadLine.require(
        position == end || Line.isBlank(bytes[position]), "a data byte is cut or wrong");
    return position;
  }

  private static int readData(byte[] bytes, int from, int end, TraceFrame frame) {
    int most = frame.kind == TraceFrame.Kind.FD ? TraceFrame.LONGEST : Frame.MAX_LENGTH;
    int position = from;
    int length = 0;
    for (long four;
        position + 8 <= end && length < most && (four = Digits.fourBytes(bytes, position)) >= 0;
        position += 8) {
      for (int i = 0; i < 4; i++) {
        frame.data[length++] = (byte) (four >> 16 * i);
      }
    }
    while (position + 1 < end && length < most) {
      int value = Digits.valueOf(bytes[position]) << 4 | Digits.valueOf(bytes[position + 1]);
      if (value >= 0) {
        frame.data[length++] = (byte) value;
        position += 2;
      } else if (bytes[position] == '.') {
        position++;
      } else {
        break;
      }
    }
    frame.length = length;
    return position;
  }
}
