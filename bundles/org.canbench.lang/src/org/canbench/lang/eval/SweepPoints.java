package org.canbench.lang.eval;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Sweep;

/** The values of a sweep. Ranges are computed point by point, so a long one takes no memory. */
public final class SweepPoints {
  public static final int LIMIT = 1_000_000;

  private static final MathContext LOG_DIGITS = new MathContext(12);

  private SweepPoints() {}

  public static List<Value> of(Sweep sweep, Evaluator evaluator) {
    if (sweep.getList() != null) {
      return evaluator.evaluate(sweep.getList()).items();
    }
    Quantity first = evaluator.quantity(sweep.getFirst());
    Quantity last = evaluator.quantity(sweep.getLast()).in(first.unit());
    if (sweep.getStep() != null) {
      return stepped(first, last, evaluator.quantity(sweep.getStep()).asStepOf(first.unit()));
    }
    int count = evaluator.quantity(sweep.getPoints()).toInt("the number of points", 2, LIMIT);
    if (sweep.isLogarithmic() && first.amount().signum() * last.amount().signum() <= 0) {
      throw new ValueException("a logarithmic sweep cannot touch or cross zero");
    }
    // The ends are exact, so that rounding never takes them outside a device's range.
    return computed(
        count,
        i ->
            i == 0
                ? first
                : i == count - 1
                    ? last
                    : between(first, last, i, count - 1, sweep.isLogarithmic()));
  }

  private static Quantity between(
      Quantity first, Quantity last, int part, int parts, boolean logarithmic) {
    if (!logarithmic) {
      return first.plus(
          first
              .with(last.minus(first).amount().multiply(BigDecimal.valueOf(part)))
              .per(Quantity.of(parts)));
    }
    double ratio = StrictMath.pow(last.per(first).base().doubleValue(), (double) part / parts);
    if (!Double.isFinite(ratio)) {
      throw new ValueException("the ends of the sweep are too far apart");
    }
    return first.with(first.amount().multiply(BigDecimal.valueOf(ratio), LOG_DIGITS));
  }

  private static List<Value> stepped(Quantity first, Quantity last, Quantity step) {
    if (step.amount().signum() == 0) {
      throw new ValueException("the step of a sweep cannot be zero");
    }
    BigDecimal steps = last.minus(first).per(step).base();
    if (steps.signum() < 0) {
      throw new ValueException("a step of " + step + " leads away from " + last);
    }
    // A step such as 1 V / 3 is rounded, and must still reach the end.
    int count =
        Quantity.of(
                steps
                    .round(new MathContext(30))
                    .setScale(0, RoundingMode.FLOOR)
                    .add(BigDecimal.ONE))
            .toInt("the number of points", 1, LIMIT);
    return computed(
        count,
        i ->
            first.with(
                first
                    .amount()
                    .add(step.amount().multiply(BigDecimal.valueOf(i)), new MathContext(30))));
  }

  private static List<Value> computed(int count, IntFunction<Value> point) {
    return new AbstractList<>() {
      @Override
      public Value get(int index) {
        return point.apply(Objects.checkIndex(index, count));
      }

      @Override
      public int size() {
        return count;
      }
    };
  }
}
