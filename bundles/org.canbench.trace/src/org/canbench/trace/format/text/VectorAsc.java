package org.canbench.trace.format.text;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.FrameSource;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** The text logs of CANoe and CANalyzer. Every header line is optional. */
public final class VectorAsc extends LineFormat {
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)date \\S+ +(\\S+) +(\\d{1,2}) +(\\d{1,2}):(\\d{1,2}):(\\d{1,2})(?:\\.(\\d{1,3}))?"
              + " *(am|pm)? +(\\d{4})");
  private static final List<String> MONTHS =
      List.of(
          "jan",
          "feb",
          "m.{1,2}r?z?(?<![iy])",
          "apr",
          "ma[iy]",
          "jun",
          "jul",
          "aug",
          "sep",
          "o[ck]t",
          "nov",
          "de[cz]");
  private static final List<String> HEADERS =
      List.of(
          "//",
          "internal events",
          "no internal events",
          "begin triggerblock",
          "end triggerblock",
          "measurement uuid");
  private static final Pattern EVENT =
      Pattern.compile(
          "(?i)start .*|log .*|trigger.*|sv:.*|can \\d+ status.*|\\d+"
              + " +(statistic|j1939tp|overloadframe|chipstate).*|(l\\d+|li|eth|fr|tfs:|gps|macro|comment:)\\b.*|\\S+"
              + " +:=.*");
  private static final int FD_FORMAT = 0x1000;
  private static final int REMOTE = 0x10;

  private int radix = 16;
  private boolean deltas;
  private long clock;

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    words.split(line);
    if (!Digits.isDecimal(line.bytes[line.start]) && !line.startsWith("-")) {
      readHeader(line);
      return false;
    }
    clock = (deltas ? clock : 0) + words.time(0, Digits.SECOND);
    frame.nanos = clock;
    if (words.is(1, "CANFD")) {
      return readFd(frame);
    }
    if (words.isNumber(1, 10) && words.is(2, "ErrorFrame")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
    } else if (words.isNumber(1, 10) && (words.is(3, "Rx") || words.is(3, "Tx"))) {
      readClassic(frame);
    } else {
      BadLine.require(
          words.is(3, "TxRq") || EVENT.matcher(line.text(words.start(1), line.end)).matches(),
          "an unknown kind of event");
      return false;
    }
    frame.bus = words.bus(1);
    return true;
  }

  private void readHeader(Line line) throws BadLine {
    if (words.is(0, "base")) {
      signed = true;
      radix = words.is(1, "dec") ? 10 : 16;
      deltas = words.is(3, "relative");
    } else if (words.is(0, "date")) {
      origin = origin == 0 ? dateIn(line.toString()) : origin;
    } else {
      BadLine.require(HEADERS.stream().anyMatch(line::startsWith), "no time");
    }
  }

  /** English or German. One that cannot be read costs no frames. */
  private static long dateIn(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return 0;
    }
    int month =
        IntStream.range(0, 12)
            .filter(i -> date.group(1).toLowerCase(Locale.ROOT).matches(MONTHS.get(i)))
            .findFirst()
            .orElse(-1);
    IntUnaryOperator part =
        group -> date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
    int hour =
        date.group(7) == null
            ? part.applyAsInt(3)
            : part.applyAsInt(3) % 12 + (date.group(7).equalsIgnoreCase("pm") ? 12 : 0);
    try {
      return FrameSource.nanosOf(
          LocalDateTime.of(
              part.applyAsInt(8),
              month + 1,
              part.applyAsInt(2),
              hour,
              part.applyAsInt(4),
              part.applyAsInt(5),
              part.applyAsInt(6) * 1_000_000));
    } catch (DateTimeException e) {
      return 0;
    }
  }

  private void readClassic(TraceFrame frame) throws BadLine {
    readId(frame);
    frame.sent = words.is(3, "Tx");
    if (words.is(4, "r")) {
      makeRemote(frame, words.isNumber(5, 16) ? words.number(5, 16, 0x15, "no length") : 0);
    } else {
      BadLine.require(words.is(4, "d"), "neither data nor remote");
      int code = words.number(5, 16, Integer.MAX_VALUE, "no length");
      words.readData(6, code <= Frame.MAX_LENGTH ? code : longLength(code), radix, frame);
      if (words.count() > 6 + frame.length && !words.is(6 + frame.length, "Length")) {
        noteSurplus(6 + frame.length, radix, "Rx", "Tx");
      }
    }
  }

  /** A name such as EEC1 looks like a number, so the decimal one at the end goes first. */
  private void readId(TraceFrame frame) throws BadLine {
    for (int word = words.count() - 3; word > 4 && !words.startsWithDigit(2); word--) {
      if (words.is(word + 1, "=") && words.is(word, "ID")) {
        words.readId(word + 2, 10, false, frame);
        return;
      }
    }
    words.readId(2, radix, false, frame);
    if (frame.extended && !words.endsInX(2)) {
      BadLine.require(
          words.length(2) > 6 || words.startsWithDigit(2),
          "a message's name without its identifier");
      notes.add("identifiers above 7FF that lack their x are read as extended");
    }
  }

  /** Beyond eight bytes, writers give the length or its code, in either radix. */
  private int longLength(int code) throws BadLine {
    int count = 0;
    while (words.isNumber(6 + count, radix)) {
      count++;
    }
    int decimal =
        words.isNumber(5, 10) ? words.number(5, 10, Integer.MAX_VALUE, "no length") : code;
    int shortCode = Math.min(code, decimal);
    BadLine.require(
        count == code
            || count == decimal
            || shortCode <= 15
                && (count == Frame.MAX_LENGTH || count == Frame.fdLengthOf(shortCode)),
        "its length does not fit its data");
    return count;
  }

  private boolean readFd(TraceFrame frame) throws BadLine {
    frame.bus = words.bus(2);
    if (words.is(4, "ErrorFrame")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
      return true;
    }
    words.readId(4, radix, false, frame);
    int flags = words.is(5, "0") || words.is(5, "1") ? 5 : 6;
    int length = words.number(flags + 3, 10, TraceFrame.LONGEST, "no length");
    words.readData(flags + 4, length, radix, frame);
    frame.sent = words.is(3, "Tx");
    // Classic frames on a CAN FD channel have this form too; the later flags tell them apart.
    int later =
        words.isNumber(flags + length + 6, 16)
            ? words.number(flags + length + 6, 16, Integer.MAX_VALUE, "no flags")
            : FD_FORMAT;
    if ((later & FD_FORMAT) != 0 || length > Frame.MAX_LENGTH) {
      frame.kind = TraceFrame.Kind.FD;
      frame.fdFlags =
          (words.is(flags, "1") ? TraceFrame.BIT_RATE_SWITCH : 0)
              | (words.is(flags + 1, "1") ? TraceFrame.ERROR_PASSIVE : 0);
    } else if (length == 0 && (later & REMOTE) != 0) {
      makeRemote(frame, words.number(flags + 2, 16, 0x15, "no length"));
    }
    return !words.is(3, "TxRq");
  }
}
