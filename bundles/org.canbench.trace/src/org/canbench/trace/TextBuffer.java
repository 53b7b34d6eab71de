package org.canbench.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Builds UTF-8 text without making strings, for output of millions of lines. */
public final class TextBuffer {
  private static final int FULL = 1 << 17;
  private static final byte[] DIGITS = "0123456789ABCDEF".getBytes(StandardCharsets.US_ASCII);
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long[] TENS = LongStream.iterate(1, power -> 10 * power).limit(19).toArray();
  private static final long NANOS = 1_000_000_000;

  private byte[] bytes = new byte[64];
  private int size;

  /** The ten digits of a wall clock's second, which thousands of lines in a row share. */
  private final long[] lastSecondDigits = new long[2];

  private long lastSecond = -1;

  public int size() {
    return size;
  }

  /** With a word to spare, so that eight bytes can be read or written at once. */
  private void reserve(int more) {
    if (size + more + Long.BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more + Long.BYTES));
    }
  }

  /** The first bytes of a word, the lowest one first. */
  private TextBuffer put(long word, int count) {
    reserve(count);
    EIGHT_BYTES.set(bytes, size, word);
    size += count;
    return this;
  }

  /** An ASCII character. */
  public TextBuffer add(char character) {
    reserve(1);
    bytes[size++] = (byte) character;
    return this;
  }

  public TextBuffer add(byte[] encoded) {
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
    return this;
  }

  public TextBuffer add(String text) {
    reserve(text.length());
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character > 0x7F) {
        return add(text.getBytes(StandardCharsets.UTF_8));
      }
      bytes[size + i] = (byte) character;
    }
    size += text.length();
    return this;
  }

  public TextBuffer hex(long number, int digits) {
    reserve(digits);
    for (int i = digits - 1; i >= 0; i--) {
      bytes[size++] = DIGITS[(int) (number >> 4 * i) & 15];
    }
    return this;
  }

  public TextBuffer hex(byte[] data, int length) {
    for (int i = 0; i < length; i += Integer.BYTES) {
      int count = Math.min(Integer.BYTES, length - i);
      long spread = 0;
      for (int k = 0; k < count; k++) {
        spread |= (data[i + k] & 0xFFL) << 16 * k;
      }
      long nibbles = (spread >> 4 | spread << 8) & 15 * EACH_BYTE;
      long letters = nibbles + 6 * EACH_BYTE >> 4 & EACH_BYTE;
      put(nibbles + '0' * EACH_BYTE + ('A' - '9' - 1) * letters, 2 * count);
    }
    return this;
  }

  /** With a space between the bytes. */
  public TextBuffer spacedHex(byte[] data, int length) {
    for (int i = 0; i < length; i++) {
      (i == 0 ? this : add(' ')).hex(data[i], 2);
    }
    return this;
  }

  public TextBuffer decimal(long number) {
    if (number < 0) {
      return add(Long.toString(number));
    }
    if (number >= EIGHT_DIGITS) {
      return decimal(number / EIGHT_DIGITS).digits(number, 8);
    }
    long digits = eightDigits(number);
    int zeros = Long.numberOfTrailingZeros(digits | 1L << 56) >> 3;
    return put(digits + '0' * EACH_BYTE >>> 8 * zeros, 8 - zeros);
  }

  /** With leading zeros. */
  public TextBuffer digits(long number, int count) {
    if (count > 8) {
      return digits(number / EIGHT_DIGITS, count - 8).digits(number, 8);
    }
    return put(eightDigits(number % EIGHT_DIGITS) + '0' * EACH_BYTE >>> 8 * (8 - count), count);
  }

  /** One digit in each byte. Each step halves all groups at once, dividing by multiplication. */
  private static long eightDigits(long number) {
    long fours = number / 10_000 | number % 10_000 << 32;
    long hundreds = fours * 10_486 >>> 20 & 0x7F0000007FL;
    long twos = hundreds | fours - 100 * hundreds << 16;
    long tens = twos * 103 >>> 10 & 0x000F000F000F000FL;
    return tens | twos - 10 * tens << 8;
  }

  /** A number whose last digits, 18 at most, are decimals. Zeros at their end are left out. */
  public TextBuffer fixedPoint(long number, int decimals) {
    long rest = Math.abs(number);
    int count = decimals;
    for (; count > 0 && rest % 10 == 0; count--) {
      rest /= 10;
    }
    if (number < 0) {
      add('-');
    }
    if (count == 0) {
      return decimal(rest);
    }
    if (rest < TENS[count]) {
      return add('0').add('.').digits(rest, count);
    }
    decimal(rest).add('.');
    for (int i = size - 1; i >= size - count; i--) {
      bytes[i] = bytes[i - 1];
    }
    bytes[size - count - 1] = '.';
    return this;
  }

  /** With six decimals. */
  public TextBuffer seconds(long nanos) {
    long magnitude = Math.abs(nanos);
    long whole = magnitude / NANOS;
    if (nanos < 0) {
      add('-');
    }
    if (whole == lastSecond) {
      put(lastSecondDigits[0], 8).put(lastSecondDigits[1], 2);
    } else if (whole < NANOS) {
      decimal(whole);
    } else {
      digits(whole, 10);
      lastSecond = whole;
      lastSecondDigits[0] = (long) EIGHT_BYTES.get(bytes, size - 10);
      lastSecondDigits[1] = (long) EIGHT_BYTES.get(bytes, size - 2);
    }
    return add('.').digits(magnitude % NANOS / 1000, 6);
  }

  /** A span of time for people: 0.4 ms, 12.0 ms, 1.250 s. */
  public TextBuffer span(long nanos) {
    long tenths = (Math.max(0, nanos) + 50_000) / 100_000;
    return tenths < 10_000
        ? decimal(tenths / 10).add('.').decimal(tenths % 10).add(" ms")
        : decimal(tenths / 10_000).add('.').digits(tenths / 10 % 1000, 3).add(" s");
  }

  /** Adds spaces until the buffer has that size. */
  public TextBuffer padTo(int wanted) {
    while (size < wanted) {
      put(' ' * EACH_BYTE, Math.min(Long.BYTES, wanted - size));
    }
    return this;
  }

  /** Takes back what was added since the buffer had that size. */
  public void cutTo(int earlier) {
    size = earlier;
  }

  /** Whether it has that ASCII text, which is given in lower case, in any letter case. */
  public boolean contains(byte[] wanted) {
    if (wanted.length == 0) {
      return true;
    }
    // Eight places at a time are tried for the first and the last character.
    int last = wanted.length - 1;
    long lower = 0x20 * EACH_BYTE;
    long heads = wanted[0] * EACH_BYTE | lower;
    long tails = wanted[last] * EACH_BYTE | lower;
    for (int start = 0; start + last < size; start += Long.BYTES) {
      long misses =
          ((long) EIGHT_BYTES.get(bytes, start) | lower) ^ heads
              | ((long) EIGHT_BYTES.get(bytes, start + last) | lower) ^ tails;
      for (long hits = misses - EACH_BYTE & ~misses & 0x80 * EACH_BYTE;
          hits != 0;
          hits &= hits - 1) {
        if (hasAt(start + (Long.numberOfTrailingZeros(hits) >> 3), wanted)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean hasAt(int start, byte[] wanted) {
    for (int i = 0; i < wanted.length; i++) {
      int found = start + i < size ? bytes[start + i] : -1;
      if ((found >= 'A' && found <= 'Z' ? found | 0x20 : found) != wanted[i]) {
        return false;
      }
    }
    return true;
  }

  /** Whether it has enough to be worth a call of the system. */
  public boolean isFull() {
    return size >= FULL;
  }

  public void drain(OutputStream output) throws IOException {
    output.write(bytes, 0, size);
    clear();
  }

  public void clear() {
    size = 0;
  }

  @Override
  public String toString() {
    return new String(bytes, 0, size, StandardCharsets.UTF_8);
  }
}
