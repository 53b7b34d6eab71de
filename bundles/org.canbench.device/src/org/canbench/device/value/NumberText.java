package org.canbench.device.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Map;
import org.canbench.model.Spelling;

/** Reads numbers and units as the language writes them. */
public final class NumberText {
  private static final int LONGEST = 100;
  private static final Map<String, String> SPELT_OUT =
      Map.of(
          "sec", "s", "second", "s", "msec", "ms", "minute", "min", "hour", "h", "volt", "V", "amp",
          "A", "watt", "W", "percent", "%");

  private NumberText() {}

  public static BigDecimal number(String text) {
    String digits = text.replace("_", "").toLowerCase(Locale.ROOT);
    if (digits.length() > LONGEST) {
      throw new ValueException("a number may have " + LONGEST + " digits at most");
    }
    try {
      if (digits.startsWith("0x") || digits.startsWith("0b")) {
        return new BigDecimal(
            new BigInteger(digits.substring(2), digits.charAt(1) == 'x' ? 16 : 2));
      }
      return new BigDecimal(digits);
    } catch (NumberFormatException e) {
      throw new ValueException("'" + text + "' is no number");
    }
  }

  public static Unit unit(String text) {
    return Units.parse(text)
        .orElseThrow(() -> new ValueException("unknown unit '" + text + "'" + hintFor(text)));
  }

  private static String hintFor(String unit) {
    String symbol = SPELT_OUT.get(unit.toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
    return symbol == null ? Spelling.hint(unit, Units.symbols()) : Spelling.suggest(symbol);
  }
}
