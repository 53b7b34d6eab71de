package org.canbench.trace.format.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Numbers in a stretch of bytes. */
public final class Digits {
  public static final long SECOND = 1_000_000_000;
  public static final long MILLISECOND = 1_000_000;
  public static final long MICROSECOND = 1000;

  /** Sums and differences of two such times still fit. */
  private static final long LATEST = Long.MAX_VALUE / 2;

  private static final byte[] VALUES = new byte[256];

  static {
    IntStream.range(0, 256).forEach(code -> VALUES[code] = (byte) Character.digit(code, 16));
  }

  private Digits() {}

  /** Negative for anything but a hexadecimal digit. */
  static int valueOf(byte character) {
    return VALUES[character & 0xFF];
  }

  /** Negative for anything but a number below 2^32. Hexadecimal may begin with 0x in any radix. */
  static long number(byte[] bytes, int from, int to, int radix) {
    if (to - from > 2 && bytes[from] == '0' && (bytes[from + 1] | 0x20) == 'x') {
      return number(bytes, from + 2, to, 16);
    }
    long number = from < to ? 0 : -1;
    for (int i = from; i < to; i++) {
      int digit = valueOf(bytes[i]);
      number = number * radix + digit;
      if (digit < 0 || digit >= radix || number >> 32 != 0) {
        return -1;
      }
    }
    return number;
  }

  /** A signed time in that unit, with a decimal point or comma, as nanoseconds. */
  static long time(byte[] bytes, int from, int to, long unit) throws BadLine {
    boolean negative = from < to && bytes[from] == '-';
    int first = negative ? from + 1 : from;
    int position = first;
    long whole = 0;
    for (; position < to && position - first < 18 && isDecimal(bytes[position]); position++) {
      whole = 10 * whole + bytes[position] - '0';
    }
    BadLine.require(position > first && (double) whole * unit < LATEST, "no time");
    long nanos = whole * unit;
    if (position < to && (bytes[position] == '.' || bytes[position] == ',')) {
      for (long step = unit / 10; ++position < to && isDecimal(bytes[position]); step /= 10) {
        nanos += step * (bytes[position] - '0');
      }
    }
    if (position < to) {
      return scientific(new String(bytes, from, to - from, StandardCharsets.US_ASCII), unit);
    }
    return negative ? -nanos : nanos;
  }

  /** Python writes small numbers as 1e-05, and a spreadsheet large ones as 1,7E+09. */
  private static long scientific(String text, long unit) throws BadLine {
    BadLine.require(text.matches("-?\\d([.,]\\d{1,30})?[eE][-+]\\d{1,2}"), "no time");
    BigDecimal nanos = new BigDecimal(text.replace(',', '.')).multiply(BigDecimal.valueOf(unit));
    BadLine.require(Math.abs(nanos.doubleValue()) < LATEST, "no time");
    return nanos.setScale(0, RoundingMode.HALF_UP).longValue();
  }

  static boolean isDecimal(byte character) {
    return character >= '0' && character <= '9';
  }
}
