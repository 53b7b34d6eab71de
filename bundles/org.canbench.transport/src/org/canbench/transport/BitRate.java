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
  public static final int FASTEST = 1_000_000;
  public static final int FASTEST_DATA = 15_000_000;

  private static final Pattern TEXT =
      Pattern.compile("(?i)(\\d{1,8}(?:\\.\\d{1,6})?) ?([km]?)(?:bit|bit/s|bps|baud)?");

  private BitRate() {}

  /** Takes 500k, 500 kbit/s, 1M and 500000. A bare number up to 1000 means kbit/s. */
  public static int parse(String text) {
    return parse(text, FASTEST, "CAN bit rate; write one such as 500k, up to 1M");
  }

  /**
   * The same for the data phase of CAN FD, where a bare number up to 15 means Mbit/s, and one up to
   * 15000 kbit/s.
   */
  public static int parseData(String text) {
    return parse(text, FASTEST_DATA, "data bit rate; write one such as 2M, up to 15M");
  }

  private static int parse(String text, int fastest, String expected) {
    Matcher match = TEXT.matcher(text.strip());
    if (match.matches()) {
      double number = Double.parseDouble(match.group(1));
      long rate =
          Math.round(
              number
                  * switch (match.group(2).toLowerCase(Locale.ROOT)) {
                    case "m" -> 1e6;
                    case "k" -> 1e3;
                    default ->
                        fastest > FASTEST && number <= fastest / 1e6
                            ? 1e6
                            : number <= fastest / 1e3 ? 1e3 : 1;
                  });
      if (rate >= 1000 && rate <= fastest) {
        return (int) rate;
      }
    }
    throw new IllegalArgumentException("'" + text + "' is no " + expected);
  }

  public static String text(int bitsPerSecond) {
    boolean mega = bitsPerSecond > FASTEST;
    return BigDecimal.valueOf(bitsPerSecond, mega ? 6 : 3).stripTrailingZeros().toPlainString()
        + (mega ? " Mbit/s" : " kbit/s");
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
