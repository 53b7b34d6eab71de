package org.canbench.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds UTF-8 text without making strings, for output of millions of lines. */
public final class TextBuffer {
  private static final int FULL = 1 << 17;
  private static final byte[] DIGITS = "0123456789ABCDEF".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] PAIRS =
      IntStream.range(100, 200)
          .mapToObj(n -> Integer.toString(n).substring(1))
          .collect(Collectors.joining())
          .getBytes(StandardCharsets.US_ASCII);
  private static final long NANOS = 1_000_000_000;

  private byte[] bytes = new byte[64];
  private int size;

  public int size() {
    return size;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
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
    reserve(2 * length);
    for (int i = 0; i < length; i++) {
      bytes[size + 2 * i] = DIGITS[data[i] >> 4 & 15];
      bytes[size + 2 * i + 1] = DIGITS[data[i] & 15];
    }
    size += 2 * length;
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
    int digits = 1;
    for (long limit = 10; digits < 19 && number >= limit; limit *= 10) {
      digits++;
    }
    return digits(number, digits);
  }

  /** With leading zeros. */
  public TextBuffer digits(long number, int count) {
    reserve(count);
    long rest = number;
    int position = size + count;
    for (; position - size >= 2; rest /= 100) {
      int pair = 2 * (int) (rest % 100);
      bytes[--position] = PAIRS[pair + 1];
      bytes[--position] = PAIRS[pair];
    }
    if (position > size) {
      bytes[size] = DIGITS[(int) (rest % 10)];
    }
    size += count;
    return this;
  }

  /** With six decimals. */
  public TextBuffer seconds(long nanos) {
    long magnitude = Math.abs(nanos);
    return (nanos < 0 ? add('-') : this)
        .decimal(magnitude / NANOS)
        .add('.')
        .digits(magnitude % NANOS / 1000, 6);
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
    reserve(Math.max(0, wanted - size));
    while (size < wanted) {
      bytes[size++] = ' ';
    }
    return this;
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
