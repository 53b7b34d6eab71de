package org.canbench.report.production;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as a summary writes them. NaN is empty text. */
final class Figures {
  private Figures() {}

  static String of(double number, String unit) {
    return Double.isFinite(number) ? (rounded(number, 6) + " " + unit).strip() : "";
  }

  /** A whole number, such as a serial number, keeps all of its digits. */
  static String rounded(double number, int digits) {
    if (!Double.isFinite(number)) {
      return "";
    }
    BigDecimal exact = BigDecimal.valueOf(number);
    BigDecimal shown =
        (number == (long) number ? exact : exact.round(new MathContext(digits)))
            .stripTrailingZeros();
    return Math.abs(shown.scale()) > 15 ? shown.toString() : shown.toPlainString();
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String counted(long number, String noun) {
    return count(number) + " " + noun + (number == 1 ? "" : "s");
  }

  /** Rounded down, so that 100 % means all. */
  static String percent(long part, long whole) {
    long tenths = 1000 * part / whole;
    return tenths / 10 + "." + tenths % 10 + " %";
  }
}
