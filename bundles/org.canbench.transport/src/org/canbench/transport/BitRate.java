package org.canbench.transport;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Bit rates as people type them. */
public final class BitRate {
  private static final Pattern TEXT =
      Pattern.compile("(?i)(\\d{1,7}(?:\\.\\d{1,6})?) ?([km]?)(?:bit|bit/s|bps|baud)?");

  private BitRate() {}

  /** Takes 500k, 500 kbit/s, 1M and 500000. A bare number up to 1000 means kbit/s. */
  public static int parse(String text) {
    Matcher match = TEXT.matcher(text.strip());
    if (match.matches()) {
      double number = Double.parseDouble(match.group(1));
      long rate =
          Math.round(
              number
                  * switch (match.group(2).toLowerCase(Locale.ROOT)) {
                    case "m" -> 1e6;
                    case "k" -> 1e3;
                    default -> number <= 1000 ? 1e3 : 1;
                  });
      if (rate >= 1000 && rate <= 1_000_000) {
        return (int) rate;
      }
    }
    throw new IllegalArgumentException(
        "'" + text + "' is no CAN bit rate; write one such as 500k, up to 1M");
  }

  public static String text(int bitsPerSecond) {
    return BigDecimal.valueOf(bitsPerSecond, 3).stripTrailingZeros().toPlainString() + " kbit/s";
  }

  /**
   * Throws an IllegalArgumentException if a rate is given and is none of these, which are in
   * kbit/s.
   */
  public static void requireAmong(Collection<Integer> offered, OptionalInt rate, String who) {
    if (rate.isPresent()
        && (rate.getAsInt() % 1000 != 0 || !offered.contains(rate.getAsInt() / 1000))) {
      throw new IllegalArgumentException(
          who
              + " cannot do "
              + text(rate.getAsInt())
              + "; it has "
              + offered.stream().map(String::valueOf).collect(Collectors.joining(", "))
              + " kbit/s");
    }
  }
}
