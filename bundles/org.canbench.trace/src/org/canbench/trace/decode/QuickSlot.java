package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.canbench.device.coding.BitRange;
import org.canbench.device.coding.Slot;
import org.canbench.device.coding.StraightLine;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueType;
import org.canbench.model.DataType;
import org.canbench.trace.TextBuffer;

/**
 * The numbers of one signal or field, prepared for millions of frames. A value on a straight line
 * is worked out in doubles wherever that cannot change a digit that is shown. All others come from
 * the exact decoding, whose recent results are kept.
 *
 * <p>A pattern is the slot's bytes, the first one lowest.
 */
public final class QuickSlot {
  private static final double[] TENS =
      DoubleStream.iterate(1, power -> 10 * power).limit(16).toArray();

  /** Values are shown with six digits, and whole from a million on. */
  private static final double SIX_DIGITS = 1e5;

  private static final double SMALLEST = 1e-9;

  /** A reading is shown with 13 digits. */
  private static final double UNSEEN = 1e-14;

  /** Filters allow for this share, which is more than a REAL32 and its decimal differ by. */
  private static final double SLACK = 1e-7;

  private record Exact(Optional<Value> value, byte[] text, double number) {}

  private final DataType type;
  private final boolean bigEndian;
  private final boolean isFlag;
  private final long mask;
  private final BitRange bits;
  private final StraightLine line;
  private final byte[] unit;
  private final Memo<Exact> exact;

  private QuickSlot(Slot slot, ValueSource source) {
    type = slot.storage().type();
    bigEndian = slot.bigEndian();
    isFlag = slot.coding().type() == ValueType.Simple.FLAG;
    mask = slot.mask().toLongArray()[0];
    bits = slot.bits().orElse(new BitRange(0, type.bits(), type.kind() == DataType.Kind.SIGNED));
    line =
        StraightLine.of(slot.coding(), source)
            .filter(any -> type != DataType.BOOLEAN && (type.isInteger() || slot.bits().isEmpty()))
            .orElse(null);
    unit =
        (line == null || line.unit().symbol().isEmpty() ? "" : " " + line.unit().symbol())
            .getBytes(StandardCharsets.UTF_8);
    exact =
        new Memo<>(
            pattern -> {
              Optional<Value> value =
                  NotKnownException.attempt(() -> slot.read(type.bytesOf(pattern), source));
              return new Exact(
                  value,
                  NodeValueDecoder.printable(value.map(Value::toString).orElse(""))
                      .getBytes(StandardCharsets.UTF_8),
                  Reading.numberOf(value, slot.coding().type()));
            });
  }

  /** Empty for a text or bytes, and where the value depends on another field of its frame. */
  public static Optional<QuickSlot> of(Slot slot, ValueSource source) {
    return slot.storage().type().isNumber()
            && slot.coding()
                .formulas()
                .flatMap(Formula::inputs)
                .noneMatch(Input.OwnField.class::isInstance)
        ? Optional.of(new QuickSlot(slot, source))
        : Optional.empty();
  }

  int size() {
    return type.size();
  }

  /** NaN where the line does not hold. */
  private double rawOf(long pattern) {
    if (line == null) {
      return Double.NaN;
    }
    long ordered = bigEndian ? Long.reverseBytes(pattern) >>> Long.SIZE - type.bits() : pattern;
    double raw;
    if (type == DataType.REAL32) {
      raw = Float.intBitsToFloat((int) ordered);
    } else if (type == DataType.REAL64) {
      raw = Double.longBitsToDouble(ordered);
    } else {
      long top = ordered << Long.SIZE - bits.first() - bits.count();
      long whole =
          bits.signed() ? top >> Long.SIZE - bits.count() : top >>> Long.SIZE - bits.count();
      raw = whole < 0 && !bits.signed() ? Double.NaN : whole;
    }
    return line.holdsAt(raw, doubtOf(raw)) ? raw : Double.NaN;
  }

  /** A REAL32 stands for its shortest decimal, which lies up to half a step away. */
  private double doubtOf(double raw) {
    return type == DataType.REAL32 && raw != 0 ? Math.ulp((float) raw) / 2.0 : 0;
  }

  /** Adds what {@link Value#toString} would say. Returns false if there is no value. */
  public boolean append(long pattern, TextBuffer text) {
    double raw = rawOf(pattern);
    if (!Double.isNaN(raw)
        && appendRounded(line.valueAt(raw), line.errorAt(raw, doubtOf(raw)), text)) {
      text.add(unit);
      return true;
    }
    Exact found = exact.at(pattern & mask);
    text.add(found.text);
    return found.value.isPresent();
  }

  /** Refuses a value that its error could carry across a border of rounding. */
  private static boolean appendRounded(double value, double error, TextBuffer text) {
    double size = Math.abs(value);
    if (!(size >= SMALLEST && size < Reading.LARGE)) {
      return false;
    }
    int decimals = 0;
    while (size * TENS[decimals] < SIX_DIGITS) {
      decimals++;
    }
    double scaled = size * TENS[decimals];
    double rounded = Math.rint(scaled);
    double margin = error * TENS[decimals];
    // Just below a power of ten, the borders lie ten times closer.
    if (Math.abs(scaled - rounded) + margin >= 0.5 || scaled - margin <= SIX_DIGITS - 0.05) {
      return false;
    }
    text.fixedPoint((long) Math.copySign(rounded, value), decimals);
    return true;
  }

  /** The exact value; empty if a scale is not known or faulty. */
  Optional<Value> valueOf(long pattern) {
    return exact.at(pattern & mask).value;
  }

  /** The exact value, to the digits of a reading. */
  Optional<BigDecimal> decimalOf(long pattern) {
    double number = exact.at(pattern & mask).number;
    return Double.isFinite(number)
        ? Optional.of(new BigDecimal(Reading.textOf(number)))
        : Optional.empty();
  }

  boolean isFlag() {
    return isFlag;
  }

  /** For plots and filters. NaN if there is no valid value. */
  public double numberOf(long pattern) {
    double raw = rawOf(pattern);
    return isWithin(raw, doubtOf(raw), SLACK) ? line.valueAt(raw) : exact.at(pattern & mask).number;
  }

  /** Whether {@link #numberOf} is good for all digits of a reading. */
  boolean isSharp(long pattern) {
    double raw = rawOf(pattern);
    return line != null
        && isWithin(raw, line.isPlain() ? 0 : doubtOf(raw), UNSEEN)
        && Math.abs(line.valueAt(raw)) < Reading.LARGE;
  }

  private boolean isWithin(double raw, double doubt, double share) {
    return Double.isFinite(raw) && line.errorAt(raw, doubt) <= share * Math.abs(line.valueAt(raw));
  }
}
