package org.canbench.lang.eval;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.model.Spelling;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Unit;
import org.canbench.lang.value.Units;
import org.canbench.lang.value.ValueException;

/** Reads numbers as the language writes them. */
public final class Literals {
  private static final int LONGEST = 100;

  private Literals() {}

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
        .orElseThrow(
            () ->
                new ValueException(
                    "unknown unit '" + text + "'" + Spelling.hint(text, Units.symbols())));
  }

  public static Quantity quantity(Literal literal) {
    return new Quantity(
        number(literal.getNumber()),
        literal.getUnit() == null ? Unit.NONE : unit(literal.getUnit()));
  }
}
