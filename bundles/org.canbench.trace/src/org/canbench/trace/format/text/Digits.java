package org.canbench.trace.format.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Numbers in a stretch of bytes. */
public final class Digits {
  public static final long SECOND = 1_000_000_000;
  public static final long MILLISECOND = 1_000_000;
  public static final long MICROSECOND = 1000;

  /** Sums and differences of two such times still fit. */
  private static final long LATEST = Long.MAX_VALUE / 2;

  /** That of a time such as 1700000000.000188. */
  static final int CLOCK_LENGTH = 17;

  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long TOP_BITS = 0x80 * EACH_BYTE;
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final byte[] VALUES = new byte[256];

  static {
    IntStream.range(0, 256).forEach(code -> VALUES[code] = (byte) Character.digit(code, 16));
  }

  private Digits() {}

  /** Negative for anything but a hexadecimal digit. */
  static int valueOf(byte character) {
    return VALUES[character & 0xFF];
  }

  static long wordAt(byte[] bytes, int position) {
    return (long) EIGHT_BYTES.get(bytes, position);
  }

  /** The top bit of each byte that is an ASCII character of that range. */
  private static long within(long word, char lowest, char highest) {
    long ascii = word & ~TOP_BITS;
    return ascii + (0x80 - lowest) * EACH_BYTE
        & ~(ascii + (0x7F - highest) * EACH_BYTE)
        & ~word
        & TOP_BITS;
  }

  /** Eight hexadecimal digits as a byte in every 16 bits; negative for other text. */
  static long fourBytes(byte[] bytes, int from) {
    long word = wordAt(bytes, from);
    long letters = within(word | 0x20 * EACH_BYTE, 'a', 'f');
    long nibbles = (word & 15 * EACH_BYTE) + 9 * (letters >>> 7);
    return (letters | within(word, '0', '9')) == TOP_BITS
        ? (nibbles << 4 | nibbles >> 8) & 0x00FF00FF00FF00FFL
        : -1;
  }

  /** Ten digits, a point and six digits, as nanoseconds; negative for other text. */
  static long clock(byte[] bytes, int from) {
    long high = wordAt(bytes, from);
    long low = wordAt(bytes, from + 8) & 0xFFFF | wordAt(bytes, from + 9) & ~0xFFFFL;
    // From the year 2096 on, the time must be checked against the latest one.
    return bytes[from + 10] == '.'
            && bytes[from] < '4'
            && (within(high, '0', '9') & within(low, '0', '9')) == TOP_BITS
        ? (eightDigits(high) * 100_000_000 + eightDigits(low)) * MICROSECOND
        : -1;
  }

  /** Each step joins all neighbouring groups of digits at once. */
  private static long eightDigits(long word) {
    long ones = word & 15 * EACH_BYTE;
    long twos = ones * 10 + (ones >> 8) & 0x00FF00FF00FF00FFL;
    long fours = twos * 100 + (twos >> 16) & 0x0000FFFF0000FFFFL;
    return fours * 10_000 + (fours >> 32) & 0xFFFFFFFFL;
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
