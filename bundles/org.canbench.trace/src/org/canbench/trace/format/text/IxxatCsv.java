package org.canbench.trace.format.text;

import java.util.Locale;
import java.util.regex.Pattern;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Incident;

/** The traces of IXXAT's MiniMon and canAnalyser. */
public final class IxxatCsv extends CsvFormat {
  private static final Pattern PREAMBLE = Pattern.compile("(?i)ASCII Trace.*|[a-z ]+:.*");

  private final ClockTime clock = new ClockTime();

  public IxxatCsv() {
    super("Time", "identifier");
  }

  @Override
  boolean isPreamble(Line line) {
    return PREAMBLE.matcher(line.toString()).matches();
  }

  @Override
  void readRow(Line line, TraceFrame frame) throws BadLine {
    frame.nanos =
        words.text(0).contains(":")
            ? clock.unwrapped(clock.read(line, words.start(0), words.end(0)))
            : words.time(0, Digits.SECOND);
    frame.bus = "1";
    String flags = words.text(column("flags")).toLowerCase(Locale.ROOT);
    if (flags.contains("err")
        || words.startsWith(column("format"), "err")
        || words.startsWith(column("identifier"), "err")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
      return;
    }
    words.readId(
        column("identifier"),
        column("identifier (dec") < 0 ? 16 : 10,
        words.startsWith(column("format"), "ext"),
        frame);
    BadLine.require(
        words.count() > column("data")
            && line.toString().chars().filter(character -> character == '"').count() % 2 == 0,
        "it is cut off");
    frame.sent = flags.contains("self");
    int radix = column("data (dec") < 0 ? 16 : 10;
    line.start = words.start(column("data"));
    line.end = words.end(column("data"));
    words.split(line);
    if (flags.contains("rtr")) {
      makeRemote(
          frame,
          words.isNumber(words.count() - 1, 10)
              ? words.number(words.count() - 1, 10, 15, "no length")
              : 0);
    } else {
      words.readData(0, words.count(), radix, frame);
    }
  }
}
