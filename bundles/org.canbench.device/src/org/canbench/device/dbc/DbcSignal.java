package org.canbench.device.dbc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.Interval;

/** One signal of a DBC message. */
public final class DbcSignal {
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** A factor with more digits is a rounded fraction, whose last digits mean nothing. */
  private static final MathContext MEANT = new MathContext(13);

  /** How its bits are a number. */
  public enum Encoding {
    UNSIGNED,
    SIGNED,
    REAL
  }

  /**
   * Where it lies.
   *
   * @param start its lowest bit; for a big-endian signal its highest
   */
  public record Bits(int start, int count, boolean bigEndian, Encoding encoding) {
    /** Big-endian bits count on from the highest of the first byte. */
    public int first() {
      return bigEndian ? start ^ 7 : start;
    }

    public boolean fit(int bytes) {
      return first() + count <= 8 * bytes;
    }

    public long raw(byte[] data) {
      long raw = 0;
      if (first() + count <= Long.SIZE && data.length >= Long.BYTES) {
        long head = (long) EIGHT_BYTES.get(data, 0);
        raw = bigEndian ? Long.reverseBytes(head) >>> Long.SIZE - first() - count : head >>> start;
      } else {
        for (int i = 0; i < count; i++) {
          int position = bigEndian ? first() + i ^ 7 : start + count - 1 - i;
          raw = raw << 1 | data[position >> 3] >> (position & 7) & 1;
        }
      }
      return extended(raw);
    }

    /** The lowest bits, with their sign. */
    long extended(long pattern) {
      long top = pattern << Long.SIZE - count;
      return encoding == Encoding.SIGNED ? top >> Long.SIZE - count : top >>> Long.SIZE - count;
    }

    /** For an integer. */
    public BigDecimal numberOf(long raw) {
      return raw < 0 && encoding == Encoding.UNSIGNED
          ? new BigDecimal(Long.toUnsignedString(raw))
          : BigDecimal.valueOf(raw);
    }
  }

  /** The value is raw × factor + offset. Equal limits mean none. */
  public record Scale(
      BigDecimal factor, BigDecimal offset, BigDecimal lowest, BigDecimal highest, String unit) {
    public BigDecimal valueOf(BigDecimal raw) {
      return raw.multiply(factor).add(offset);
    }

    public boolean hasLimits() {
      return lowest.compareTo(highest) < 0;
    }
  }

  /**
   * A multiplexed signal is there while its multiplexer has one of those raw values.
   *
   * @param multiplexer its position in the message; negative if the message lacks it
   */
  public record Selection(int multiplexer, List<Interval> codes) {
    public boolean holdsFor(long code) {
      for (int i = 0; i < codes.size(); i++) {
        if (codes.get(i).contains(code)) {
          return true;
        }
      }
      return false;
    }
  }

  private final String name;
  private final Bits bits;
  private final Scale scale;
  private final double factor;
  private final double offset;
  private final int decimals;
  private final long factorUnits;
  private final long offsetUnits;
  private final Map<Long, String> labels = new LinkedHashMap<>();
  private final Optional<Selection> selection;
  private final Optional<BigDecimal> initialRaw;
  private final boolean hasJ1939Codes;

  DbcSignal(
      String name,
      Bits bits,
      Scale scale,
      Map<Long, String> texts,
      Optional<Selection> selection,
      Optional<BigDecimal> initialRaw,
      boolean j1939) {
    this.name = name;
    this.bits = bits;
    this.scale = scale;
    this.selection = selection;
    this.initialRaw = initialRaw;
    factor = scale.factor.doubleValue();
    offset = scale.offset.doubleValue();
    decimals = decimalsOf(bits, scale);
    factorUnits = decimals < 0 ? 0 : scale.factor.movePointRight(decimals).longValueExact();
    offsetUnits = decimals < 0 ? 0 : scale.offset.movePointRight(decimals).longValueExact();
    // Writers give the code -1 of a signed byte as 255 too, and the other way round.
    texts.forEach(
        (code, text) -> {
          if (bits.encoding == Encoding.REAL || bits.extended(code) == code) {
            labels.put(code, text);
          } else if (code >> bits.count - 1 == (bits.encoding == Encoding.SIGNED ? 1 : -1)) {
            labels.putIfAbsent(bits.extended(code), text);
          }
        });
    // A counter or an address uses all its codes, and its limits say so.
    hasJ1939Codes =
        j1939
            && bits.encoding == Encoding.UNSIGNED
            && bits.count % 8 == 0
            && bits.count <= Integer.SIZE
            && (!scale.hasLimits()
                || scale.valueOf(bits.numberOf(0xFEL << bits.count - 8)).compareTo(scale.highest)
                    > 0);
  }

  private static int decimalsOf(Bits bits, Scale scale) {
    BigDecimal step = scale.factor.stripTrailingZeros();
    int decimals = Math.max(0, Math.max(step.scale(), scale.offset.stripTrailingZeros().scale()));
    double largest =
        Math.scalb(Math.abs(step.doubleValue()), bits.count) + Math.abs(scale.offset.doubleValue());
    return bits.encoding != Encoding.REAL
            && decimals <= 18
            && step.precision() <= MEANT.getPrecision()
            && largest * Math.pow(10, decimals) < 1e18
        ? decimals
        : -1;
  }

  /** How many decimals {@link #fixedPoint} has; negative if a long cannot hold every value. */
  public int decimals() {
    return decimals;
  }

  /** The digits of {@link #exactValue}, without their point. */
  public long fixedPoint(long raw) {
    return raw * factorUnits + offsetUnits;
  }

  public String name() {
    return name;
  }

  public Bits bits() {
    return bits;
  }

  public Scale scale() {
    return scale;
  }

  /** By raw value. */
  public Map<Long, String> labels() {
    return Collections.unmodifiableMap(labels);
  }

  public Optional<Selection> selection() {
    return selection;
  }

  public Optional<BigDecimal> initialRaw() {
    return initialRaw;
  }

  /** Whether a top byte of 0xFF means "not available", and one of 0xFE "error". */
  public boolean hasJ1939Codes() {
    return hasJ1939Codes;
  }

  private boolean isNoValue(long raw) {
    return hasJ1939Codes && raw >> bits.count - 8 >= 0xFE;
  }

  private double numberOf(long raw) {
    return switch (bits.encoding) {
      case REAL ->
          bits.count == Float.SIZE ? Float.intBitsToFloat((int) raw) : Double.longBitsToDouble(raw);
      case SIGNED -> raw;
      case UNSIGNED -> raw < 0 ? raw + 0x1p64 : raw;
    };
  }

  /** NaN for a code that is no value. */
  public double value(long raw) {
    return isNoValue(raw) ? Double.NaN : numberOf(raw) * factor + offset;
  }

  /** With every digit. Empty for a floating-point number that is not finite. */
  public Optional<BigDecimal> exactValue(long raw) {
    if (bits.encoding != Encoding.REAL) {
      BigDecimal value = scale.valueOf(bits.numberOf(raw));
      return Optional.of(
          scale.factor.precision() > MEANT.getPrecision()
                  && scale.factor.stripTrailingZeros().precision() > MEANT.getPrecision()
              ? value.round(MEANT)
              : value);
    }
    double number = numberOf(raw);
    return Double.isFinite(number)
        ? Optional.of(
            scale.valueOf(
                new BigDecimal(
                    bits.count == Float.SIZE
                        ? Float.toString((float) number)
                        : Double.toString(number))))
        : Optional.empty();
  }

  /** The text that stands for a raw value. */
  public Optional<String> label(long raw) {
    boolean real = bits.encoding == Encoding.REAL;
    String text =
        labels.isEmpty() || real && numberOf(raw) % 1 != 0
            ? null
            : labels.get(real ? (long) numberOf(raw) : raw);
    if (text == null && isNoValue(raw)) {
      text = raw >> bits.count - 8 == 0xFF ? "not available" : "error";
    }
    return Optional.ofNullable(text);
  }
}
