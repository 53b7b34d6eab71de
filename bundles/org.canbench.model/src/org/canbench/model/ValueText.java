package org.canbench.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Values as CiA 306 writes them: decimal, 0x hexadecimal, 0 octal, and sums with $NODEID. */
public final class ValueText {
  private static final String NODE_ID = "$NODEID";
  private static final int LONGEST_NUMBER = 100;
  private static final Pattern REAL =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d{1,3})?");

  private ValueText() {}

  /** The text without a comment after it. Only for values that cannot contain ';' or '#'. */
  public static String bare(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == ';' || text.charAt(i) == '#') {
        return text.substring(0, i).strip();
      }
    }
    return text.strip();
  }

  /** A plain integer in any notation. */
  public static Optional<BigInteger> integer(String text) {
    String digits = bare(text);
    boolean negative = digits.startsWith("-");
    if (negative || digits.startsWith("+")) {
      digits = digits.substring(1);
    }
    int radix = 10;
    if (isHex(digits)) {
      radix = 16;
      digits = digits.substring(2);
    } else if (digits.startsWith("0")) {
      radix = 8;
    }
    if (digits.isEmpty() || digits.length() > LONGEST_NUMBER) {
      return Optional.empty();
    }
    for (int i = 0; i < digits.length(); i++) {
      if (Character.digit(digits.charAt(i), radix) < 0) {
        return Optional.empty();
      }
    }
    BigInteger value = new BigInteger(digits, radix);
    return Optional.of(negative ? value.negate() : value);
  }

  /** An integer from 0 to {@code maximum}. */
  public static Optional<Integer> count(String text, int maximum) {
    return integer(text)
        .filter(value -> value.signum() >= 0 && value.bitLength() < 32)
        .map(BigInteger::intValue)
        .filter(value -> value <= maximum);
  }

  public static boolean usesNodeId(String text) {
    return text.indexOf('$') >= 0 && text.toUpperCase(Locale.ROOT).contains(NODE_ID);
  }

  /** The number that the text means for a type. It may lie outside of that type. */
  public static Optional<BigDecimal> number(String text, DataType type, int nodeId) {
    String value = bare(text);
    if (value.length() > LONGEST_NUMBER) {
      return Optional.empty();
    }
    if (type.kind() == DataType.Kind.REAL && !isHex(value)) {
      return REAL.matcher(value).matches()
          ? Optional.of(new BigDecimal(value.replace(',', '.')))
          : Optional.empty();
    }
    if ((type == DataType.TIME_OF_DAY || type == DataType.TIME_DIFFERENCE) && value.contains(" ")) {
      // Days, and then milliseconds.
      String[] parts = value.split(" +", 2);
      return count(parts[0], 0xFFFF)
          .flatMap(
              days ->
                  count(parts[1], 0xFFFFFFF)
                      .map(millis -> BigDecimal.valueOf((long) days << 32 | millis)));
    }
    Optional<BigInteger> integer = usesNodeId(value) ? sum(value, nodeId) : integer(value);
    if (integer.isPresent() && isHex(value) && integer.get().bitLength() <= type.bits()) {
      // Hexadecimal gives the bits: two's complement, or IEEE 754.
      return type.decode(type.bytesOf(integer.get().longValue()));
    }
    return integer.map(BigDecimal::new);
  }

  /** The value as a device would send it; empty if the text is no value of the type. */
  public static Optional<byte[]> bytes(String text, DataType type, int nodeId) {
    return switch (type.kind()) {
      case TEXT -> type.encodeText(text);
      case BYTES -> octets(text);
      default -> number(text, type, nodeId).filter(type::holds).map(type::encode);
    };
  }

  private static Optional<byte[]> octets(String text) {
    String digits = bare(text).replace("0x", "").replace("0X", "").replace(" ", "");
    boolean hex = digits.length() % 2 == 0 && digits.chars().allMatch(HexFormat::isHexDigit);
    return hex ? Optional.of(HexFormat.of().parseHex(digits)) : Optional.empty();
  }

  private static Optional<BigInteger> sum(String formula, int nodeId) {
    BigInteger total = BigInteger.ZERO;
    for (String term : formula.split("\\+", -1)) {
      Optional<BigInteger> value =
          term.strip().equalsIgnoreCase(NODE_ID)
              ? Optional.of(BigInteger.valueOf(nodeId))
              : integer(term);
      if (value.isEmpty()) {
        return Optional.empty();
      }
      total = total.add(value.get());
    }
    return Optional.of(total);
  }

  private static boolean isHex(String text) {
    return text.regionMatches(true, 0, "0x", 0, 2);
  }
}
