package org.canbench.trace;

import java.time.Duration;
import org.canbench.transport.Frame;

/**
 * A frame as it was seen on a bus.
 *
 * @param time when its last bit had passed
 * @param sent whether Canbench sent it
 */
public record TraceRecord(Duration time, String bus, Frame frame, boolean sent) {
  /** Seconds with six decimals. */
  public String timeText() {
    return textOf(time);
  }

  static String textOf(Duration time) {
    return time.toSeconds()
        + "."
        + Integer.toString(1_000_000 + time.toNanosPart() / 1000).substring(1);
  }

  /** A line of a candump log, without its end. */
  public String toCandump() {
    return "(" + timeText() + ") " + bus + " " + frame;
  }
}
