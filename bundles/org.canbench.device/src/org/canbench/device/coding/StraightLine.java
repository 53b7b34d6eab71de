package org.canbench.device.coding;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.ValueType;

/**
 * A coding whose value is raw × factor + offset, in doubles. It is for callers that decode millions
 * of values, and turn to the exact {@link Slot#read} wherever {@link #errorAt} could show.
 */
public final class StraightLine {
  /** Generously more than the rounding of the few steps in a double. */
  private static final double NOISE = 2e-15;

  private static final int CURVED = 2;

  /** The line is tried, and holds, for zero and for raw numbers between these sizes. */
  private static final double SMALLEST = 1.234567891234567e-30;

  private static final double LARGEST = 1.234567891234567e30;

  private final double factor;
  private final double offset;
  private final Unit unit;

  /** Pairs of a lowest and a highest raw number. */
  private final double[] invalid;

  private StraightLine(double factor, double offset, Unit unit, double[] invalid) {
    this.factor = factor;
    this.offset = offset;
    this.unit = unit;
    this.invalid = invalid;
  }

  /** Empty for any other coding, and where the source lacks a scale. It must not change. */
  public static Optional<StraightLine> of(Coding coding, ValueSource source) {
    if (coding.isEnumerated()
        || coding.isFlag()
        || !(coding.type() instanceof ValueType.Measured)
        || coding.decoding().filter(formula -> degreeOf(formula) >= CURVED).isPresent()) {
      return Optional.empty();
    }
    return NotKnownException.attempt(() -> measure(coding, source)).flatMap(line -> line);
  }

  private static Optional<StraightLine> measure(Coding coding, ValueSource source) {
    DoubleFunction<Quantity> at =
        raw -> coding.valueOf(Quantity.of(BigDecimal.valueOf(raw)), source).quantity();
    Quantity zero = at.apply(0);
    StraightLine line =
        new StraightLine(
            at.apply(1).amount().subtract(zero.amount()).doubleValue(),
            zero.amount().doubleValue(),
            zero.unit(),
            coding.invalid().stream()
                .flatMap(codes -> codes.codes().formulas())
                .mapToDouble(bound -> bound.quantity(source).in(Unit.NONE).amount().doubleValue())
                .toArray());
    // Huge terms that cancel may have cost even the decimal arithmetic its digits.
    boolean holds =
        DoubleStream.of(SMALLEST, -1_000_003, LARGEST)
            .allMatch(
                raw ->
                    Math.abs(at.apply(raw).amount().doubleValue() - line.valueAt(raw))
                        <= line.errorAt(raw, 0) / 2);
    return holds ? Optional.of(line) : Optional.empty();
  }

  /** 0 without the raw number, 1 for a straight line, and more for anything else. */
  private static int degreeOf(Formula formula) {
    if (formula.inputs().noneMatch(input -> input == Word.RAW)) {
      return 0;
    } else if (formula instanceof Formula.Negated negated) {
      return degreeOf(negated.operand());
    } else if (formula instanceof Formula.Operation operation) {
      int left = degreeOf(operation.left());
      int right = degreeOf(operation.right());
      return switch (operation.operator()) {
        case PLUS, MINUS -> Math.max(left, right);
        case TIMES -> left + right;
        case PER -> right == 0 ? left : CURVED;
        default -> CURVED;
      };
    }
    return formula instanceof Formula.Asked ? 1 : CURVED;
  }

  public Unit unit() {
    return unit;
  }

  /** Whether the value is the raw number itself. */
  public boolean isPlain() {
    return factor == 1 && offset == 0;
  }

  /** Not for a number of absurd size, nor within {@code doubt} of a code for no value. */
  public boolean holdsAt(double raw, double doubt) {
    for (int i = 0; i < invalid.length; i += 2) {
      if (raw + doubt >= invalid[i] && raw - doubt <= invalid[i + 1]) {
        return false;
      }
    }
    return Math.abs(raw) >= SMALLEST && Math.abs(raw) <= LARGEST || raw == 0;
  }

  public double valueAt(double raw) {
    return raw * factor + offset;
  }

  /** The most by which {@link #valueAt} misses, for a raw number that may be off by so much. */
  public double errorAt(double raw, double doubt) {
    return NOISE * (Math.abs(raw * factor) + Math.abs(offset)) + doubt * Math.abs(factor);
  }
}
