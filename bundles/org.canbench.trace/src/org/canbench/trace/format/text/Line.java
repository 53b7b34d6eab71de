package org.canbench.trace.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The present line of a text, as a stretch of a buffer. It ends with LF, CR LF or CR. */
public final class Line {
  static final int LONGEST = 1 << 16;

  public final byte[] bytes = new byte[4 * LONGEST];
  int start;
  int end;
  long number;

  private final InputStream input;
  private int next;
  private int filled;
  private boolean afterReturn;
  private boolean ended;
  private boolean tooLong;

  Line(InputStream input) {
    this.input = input;
  }

  /** Starts anew, on a whole text that has been put into the first of {@link #bytes}. */
  void restart(int size) {
    number = 0;
    next = 0;
    filled = size;
    afterReturn = false;
    ended = true;
  }

  /** Moves on, and trims the line. Returns false at the end. */
  boolean advance() throws IOException {
    tooLong = false;
    int position = next;
    while (true) {
      if (afterReturn && position < filled) {
        afterReturn = false;
        next += bytes[position] == '\n' ? 1 : 0;
        position = next;
      }
      position = endFrom(position);
      if (position < filled) {
        afterReturn = bytes[position] == '\r';
        return take(position, position + 1);
      }
      if (ended) {
        return (next < filled || tooLong) && take(filled, filled);
      }
      position = refill();
    }
  }

  private int endFrom(int from) {
    int position = from;
    // Eight bytes at a time, while none is as low as a line end.
    for (; position + Long.BYTES <= filled; position += Long.BYTES) {
      long word = Digits.wordAt(bytes, position);
      long low = word - 0x0E0E0E0E0E0E0E0EL & ~word & 0x8080808080808080L;
      if (low != 0) {
        position += Long.numberOfTrailingZeros(low) >> 3;
        break;
      }
    }
    while (position < filled && bytes[position] != '\n' && bytes[position] != '\r') {
      position++;
    }
    return position;
  }

  private int refill() throws IOException {
    if (filled - next > LONGEST) {
      tooLong = true;
      next = filled;
    }
    int kept = filled - next;
    System.arraycopy(bytes, next, bytes, 0, kept);
    next = 0;
    int count = input.read(bytes, kept, bytes.length - kept);
    ended = count < 0;
    filled = kept + Math.max(0, count);
    return kept;
  }

  private boolean take(int to, int following) {
    start = next;
    end = to;
    next = following;
    number++;
    tooLong |= end - start > LONGEST;
    // A byte order mark may also stand where two files were joined.
    if (end - start >= 3 && bytes[start] == (byte) 0xEF && bytes[start + 1] == (byte) 0xBB) {
      start += 3;
    }
    trim();
    return true;
  }

  private void trim() {
    while (start < end && isBlank(bytes[start])) {
      start++;
    }
    while (start < end && isBlank(bytes[end - 1])) {
      end--;
    }
  }

  /** Text from a web page has them. Returns whether there were any. */
  boolean replaceNoBreakSpaces() {
    boolean any = false;
    for (int i = start; i + 1 < end; i++) {
      if (bytes[i] == (byte) 0xC2 && bytes[i + 1] == (byte) 0xA0) {
        Arrays.fill(bytes, i, i + 2, (byte) ' ');
        any = true;
      }
    }
    trim();
    return any;
  }

  /** NUL counts, since a crash leaves runs of it. */
  static boolean isBlank(byte character) {
    return (character & 0xFF) <= ' ';
  }

  boolean isEmpty() {
    return start == end && !tooLong;
  }

  boolean isTooLong() {
    return tooLong;
  }

  /** Whether the text stopped within this line. */
  boolean lacksEnd() {
    return ended && next == filled;
  }

  /** Whether nothing at all follows its last character, so that it may be cut short. */
  boolean isUnterminated() {
    return lacksEnd() && end == filled;
  }

  /** Letter case is free. */
  boolean startsWith(String prefix) {
    return has(start, end, prefix);
  }

  boolean has(int from, int to, String prefix) {
    if (to - from < prefix.length()) {
      return false;
    }
    for (int i = 0; i < prefix.length(); i++) {
      if (Character.toLowerCase(bytes[from + i]) != Character.toLowerCase(prefix.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  public String text(int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.UTF_8);
  }

  /** Short, and harmless to a terminal. */
  String excerpt() {
    return text(start, Math.min(end, start + 80)).replaceAll("[\\p{Cc}\\uFFFD]", "?");
  }

  @Override
  public String toString() {
    return text(start, end);
  }
}
