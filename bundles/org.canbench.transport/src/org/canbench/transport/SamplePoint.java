package org.canbench.transport;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sample points as people type them. In the code, each is a fraction of the bit. */
public final class SamplePoint {
  private static final Pattern TEXT = Pattern.compile("(\\d{1,2}(?:\\.\\d{1,4})?) ?(%?)");
  private static final double EARLIEST = 0.5;
  private static final double LATEST = 0.95;

  private SamplePoint() {}

  /** Takes 87.5%, 87.5 and 0.875. */
  public static double parse(String text) {
    Matcher match = TEXT.matcher(text.strip());
    if (!match.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is no sample point; write one such as 80%");
    }
    BigDecimal number = new BigDecimal(match.group(1));
    boolean fraction = match.group(2).isEmpty() && number.compareTo(BigDecimal.ONE) < 0;
    return require(number.movePointLeft(fraction ? 0 : 2).doubleValue());
  }

  /** Throws an IllegalArgumentException if no bus would use it. */
  public static double require(double fraction) {
    if (fraction < EARLIEST || fraction > LATEST) {
      throw new IllegalArgumentException(
          "a sample point lies between "
              + text(EARLIEST)
              + " and "
              + text(LATEST)
              + ", not at "
              + text(fraction));
    }
    return fraction;
  }

  public static String text(double fraction) {
    return BigDecimal.valueOf(Math.round(fraction * 10_000), 2).stripTrailingZeros().toPlainString()
        + " %";
  }
}
