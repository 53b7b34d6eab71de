package org.canbench.trace.format.text;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.FrameSource;
import org.canbench.transport.Frame;

/** What candump prints: {@code can0 123 [2] 11 22}, with any of its kinds of time before it. */
public final class CandumpConsole extends LineFormat {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS");

  private final DeltaTimes deltas = new DeltaTimes();
  private long previous;

  @Override
  public void learnFrom(LineFormat trial) {
    if (trial instanceof CandumpConsole tried) {
      deltas.learnFrom(tried.deltas, true, notes);
    }
  }

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    words.split(line);
    int size = 1;
    while (size < 9 && !words.startsWith(size, "[")) {
      size++;
    }
    BadLine.require(size < 9 && words.length(size) >= 3, "no frame");
    int bus =
        line.startsWith("(") ? words.count() > 1 && line.bytes[words.end(0) - 1] != ')' ? 2 : 1 : 0;
    long length = Digits.number(line.bytes, words.start(size) + 1, words.end(size) - 1, 10);
    int bracket = words.startsWith(size - 1, "<") ? 1 : 0;
    long id =
        Digits.number(
            line.bytes,
            words.start(size - 1) + bracket,
            Math.max(words.start(size - 1) + bracket, words.end(size - 1) - bracket),
            16);
    BadLine.require(
        id >= 0 && id >> 30 == 0 && size > bus && length >= 0 && length <= TraceFrame.LONGEST,
        "no identifier or length");
    frame.id = (int) id & Frame.MAX_EXTENDED_ID;
    frame.extended = id > Frame.MAX_STANDARD_ID || words.length(size - 1) == 8;
    if (words.is(size + 1, "remote")) {
      makeRemote(frame, (int) length);
    } else {
      // With -i, each byte is eight binary digits.
      words.readData(size + 1, (int) length, words.length(size + 1) == Byte.SIZE ? 2 : 16, frame);
      if (words.count() > size + 1 + length) {
        noteSurplus(size + 1 + (int) length, 16, "[");
      }
      // Only CAN FD has two digits in the brackets.
      frame.kind = words.length(size) > 3 ? TraceFrame.Kind.FD : frame.kind;
    }
    if (id > Frame.MAX_EXTENDED_ID) {
      frame.kind = TraceFrame.Kind.ERROR;
      frame.extended = false;
      frame.length = Math.min(frame.length, Frame.MAX_LENGTH);
    }
    frame.sent = words.is(bus + 1, "TX");
    if (size - bus == 5) {
      frame.fdFlags =
          (words.is(bus + 2, "B") ? TraceFrame.BIT_RATE_SWITCH : 0)
              | (words.is(bus + 3, "E") ? TraceFrame.ERROR_PASSIVE : 0);
    }
    frame.bus = size - 1 > bus ? words.bus(bus) : "can0";
    hasTimes = bus > 0;
    if (hasTimes) {
      frame.nanos =
          bus == 2
              ? date(line.text(line.start + 1, words.end(1) - 1))
              : Digits.time(line.bytes, line.start + 1, words.end(0) - 1, Digits.SECOND);
      deltas.resolve(frame);
      previous = frame.nanos;
    }
    frame.nanos = previous;
    return true;
  }

  private static long date(String text) throws BadLine {
    try {
      return FrameSource.nanosOf(LocalDateTime.parse(text, DATE));
    } catch (DateTimeParseException e) {
      throw new BadLine("no time");
    }
  }
}
