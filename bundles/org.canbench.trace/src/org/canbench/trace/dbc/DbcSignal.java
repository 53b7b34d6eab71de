package org.canbench.trace.dbc;

import java.util.Map;
import java.util.Optional;
import org.canbench.trace.TraceFrame;

/**
 * One signal of a DBC message.
 *
 * @param start its lowest bit; for a big-endian signal its highest
 */
public record DbcSignal(
    String name,
    int start,
    int bits,
    boolean bigEndian,
    Encoding encoding,
    double factor,
    double offset,
    String unit,
    Map<Long, String> labels) {
  /** How its bits are a number. */
  public enum Encoding {
    UNSIGNED,
    SIGNED,
    REAL
  }

  DbcSignal asReal() {
    return new DbcSignal(name, start, bits, bigEndian, Encoding.REAL, factor, offset, unit, labels);
  }

  /** Big-endian bits count on from the highest of the first byte. */
  private int first() {
    return bigEndian ? start ^ 7 : start;
  }

  boolean fits(TraceFrame frame) {
    return first() + bits <= 8 * frame.dataLength();
  }

  long raw(TraceFrame frame) {
    long raw = 0;
    if (first() + bits <= Long.SIZE) {
      raw =
          bigEndian
              ? Long.reverseBytes(frame.head()) >>> Long.SIZE - first() - bits
              : frame.head() >>> start;
    } else {
      for (int i = 0; i < bits; i++) {
        int position = bigEndian ? first() + i ^ 7 : start + bits - 1 - i;
        raw = raw << 1 | frame.at(position >> 3) >> (position & 7) & 1;
      }
    }
    long top = raw << Long.SIZE - bits;
    return encoding == Encoding.SIGNED ? top >> Long.SIZE - bits : top >>> Long.SIZE - bits;
  }

  public double value(TraceFrame frame) {
    long raw = raw(frame);
    double number =
        switch (encoding) {
          case REAL ->
              bits == Float.SIZE ? Float.intBitsToFloat((int) raw) : Double.longBitsToDouble(raw);
          case SIGNED -> raw;
          case UNSIGNED -> raw < 0 ? raw + 0x1p64 : raw;
        };
    return number * factor + offset;
  }

  public Optional<String> label(TraceFrame frame) {
    return Optional.ofNullable(labels.get(raw(frame)));
  }
}
