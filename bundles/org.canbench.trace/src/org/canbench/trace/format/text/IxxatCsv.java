package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** The traces of IXXAT's MiniMon, and the exports of its canAnalyser. */
public final class IxxatCsv extends CsvFormat {
  private final ClockTime clock = new ClockTime();
  private long previous;

  @Override
  boolean hasItsColumns() {
    return has("time") && has("data") && (has("identifier") || has("id ("));
  }

  @Override
  void readRow(Line line, TraceFrame frame) throws BadLine {
    boolean deltas = has("time (rel") && !has("time (abs");
    int time = column(has("time (abs") ? "time (abs" : "time");
    previous =
        (deltas ? previous : 0) + clock.readGrouped(line, words.start(time), words.end(time));
    frame.nanos = previous;
    frame.bus = has("bus") ? busIn(line) : "1";
    int id = column(has("identifier") ? "identifier" : "id (");
    int flags = column("flags");
    int data = column("data");
    if (words.contains(flags, "err")
        || words.startsWith(column("format"), "err")
        || words.startsWith(id, "err")
        || words.startsWith(data, "error")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
      return;
    }
    words.readId(
        id,
        has("identifier (dec") || has("id (dec") ? 10 : 16,
        words.startsWith(column("format"), "ext") || words.contains(column("state"), "E"),
        frame);
    BadLine.require(
        words.count() > data + 1 || words.count() > data && hasEvenQuotes(line), "it is cut off");
    frame.sent = words.contains(flags, "self") || words.contains(column("state"), "S");
    int stated = column(has("dlc") ? "dlc" : "length");
    if (words.contains(flags, "rtr") || words.startsWith(data, "remote")) {
      makeRemote(
          frame,
          words.isNumber(stated, 10)
              ? words.number(stated, 10, 15, "no length")
              : lastDigit(line, data));
      return;
    }
    parts
        .split(line, words.start(data), words.end(data))
        .readData(0, parts.count(), has("data (dec") ? 10 : 16, frame);
    BadLine.require(
        !words.isNumber(stated, 10)
            || frame.length
                >= Math.min(
                    Frame.MAX_LENGTH, words.number(stated, 10, TraceFrame.LONGEST, "no length")),
        "a data byte is missing or wrong");
  }

  /** Other formats end a bus's name at a space. */
  private String busIn(Line line) throws BadLine {
    for (int i = words.start(column("bus")); i < words.end(column("bus")); i++) {
      line.bytes[i] = Line.isBlank(line.bytes[i]) ? (byte) '_' : line.bytes[i];
    }
    return words.bus(column("bus"));
  }

  private static boolean hasEvenQuotes(Line line) {
    boolean even = true;
    for (int i = line.start; i < line.end; i++) {
      even ^= line.bytes[i] == '"';
    }
    return even;
  }

  private int lastDigit(Line line, int word) {
    for (int i = words.end(word) - 1; i >= words.start(word); i--) {
      if (Digits.isDecimal(line.bytes[i])) {
        return line.bytes[i] - '0';
      }
    }
    return 0;
  }
}
