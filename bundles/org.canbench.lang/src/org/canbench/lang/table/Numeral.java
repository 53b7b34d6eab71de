package org.canbench.lang.table;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The number in a cell, before it is known whether a point or a comma marks its decimals.
 *
 * @param readings the number as the language writes it, for each mark with which it can be read
 * @param unit what follows the number
 */
record Numeral(Cell cell, String digits, Map<Mark, String> readings, String unit) {
  private static final int LONGEST = 200;
  private static final Pattern PARTS =
      Pattern.compile("([-+]?)([.,]?[\\d_]+(?:[.,' ][\\d_]+)*)([eE][-+]?\\d+)? *(.*)");

  /** What stands before the decimals. */
  enum Mark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char sign;
    private final Pattern ungrouped;
    private final Pattern grouped;

    Mark(char sign, char other) {
      this.sign = sign;
      String decimals = "(?:[" + sign + "][\\d_]+)?";
      ungrouped = Pattern.compile("[\\d_]*" + decimals);
      // In threes, or as in India: 12,34,567.
      grouped =
          Pattern.compile(
              "[1-9]\\d{0,2}([" + other + "' ])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)*)\\d{3}" + decimals);
    }
  }

  /** Empty for all but decimal numbers. */
  static Optional<Numeral> of(Cell cell) {
    // Turkish puts the percent sign first.
    String text = cell.plain().replaceFirst("^(-?)%(.+)", "$1$2%");
    Matcher parts = PARTS.matcher(text);
    if (text.length() > LONGEST || text.matches("(?i)[-+]?0(x|b[01_]).*") || !parts.matches()) {
      return Optional.empty();
    }
    String digits = parts.group(2);
    String exponent = Objects.requireNonNullElse(parts.group(3), "");
    Map<Mark, String> readings = new EnumMap<>(Mark.class);
    for (Mark mark : Mark.values()) {
      if (mark.ungrouped.matcher(digits).matches()
          || exponent.isEmpty() && mark.grouped.matcher(digits).matches()) {
        readings.put(
            mark,
            parts.group(1)
                + digits.replaceAll("[^\\d" + mark.sign + "]", "").replace(',', '.')
                + exponent);
      }
    }
    return Optional.of(new Numeral(cell, digits, readings, parts.group(4)));
  }

  /** Like 1.200 or 1,200. */
  boolean isAmbiguous() {
    return Set.copyOf(readings.values()).size() > 1;
  }

  /** The mark that this number proves, as 36,5 and 1.200.000 prove the comma. */
  Optional<Mark> proof() {
    return readings.size() == 1 ? readings.keySet().stream().findFirst() : Optional.empty();
  }

  /** The mark that makes an ambiguous number the smaller one. */
  Mark ownMark() {
    return digits.contains(",") ? Mark.COMMA : Mark.POINT;
  }
}
