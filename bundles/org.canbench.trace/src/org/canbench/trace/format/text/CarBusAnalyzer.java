package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;

/** The text traces of CarBUS Analyzer, whose seconds start again each minute. */
public final class CarBusAnalyzer extends LineFormat {
  private static final long MINUTE = 60 * Digits.SECOND;

  private long minutes;
  private long previous;

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    if (line.startsWith("@ TEXT")) {
      signed = true;
      return false;
    }
    BadLine.require(signed, "no heading before it");
    words.split(line);
    long time = words.time(0, Digits.SECOND);
    words.readId(3, 16, words.length(3) > 4, frame);
    words.readData(5, words.number(4, 10, TraceFrame.LONGEST, "no length"), 16, frame);
    frame.bus = words.bus(1);
    minutes += time < previous - MINUTE / 2 ? 1 : 0;
    previous = time;
    frame.nanos = minutes * MINUTE + time;
    return true;
  }
}
