package org.canbench.transport;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people type them on a command line. */
public final class TimeText {
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?) ?(us|ms|s|min|h)");

  private TimeText() {}

  /** Throws an IllegalArgumentException for anything but a time such as 200ms or 1.5s. */
  public static Duration parse(String text) {
    Matcher match = TIME.matcher(text.strip());
    if (!match.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is no time; write one with its unit, such as 200ms or 2s");
    }
    return Duration.ofNanos(
        Math.round(
            Double.parseDouble(match.group(1))
                * switch (match.group(2)) {
                  case "us" -> 1e3;
                  case "ms" -> 1e6;
                  case "s" -> 1e9;
                  case "min" -> 60e9;
                  default -> 3600e9;
                }));
  }
}
