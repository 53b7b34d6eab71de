package org.canbench.device.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Values over time, such as a recorded signal or a waveform. Straight lines join its samples. NaN
 * stands for an invalid sample, or for a gap in which nothing is known.
 */
public final class Curve implements Value {
  /** Hides the rounding of doubles, which could tip a check at its very limit. */
  private static final MathContext DIGITS = new MathContext(12);

  private final double[] seconds;
  private final double[] amounts;
  private final Unit unit;

  /** The times must not fall. */
  public Curve(double[] seconds, double[] amounts, Unit unit) {
    if (amounts.length == 0 || amounts.length > Items.LONGEST) {
      throw new ValueException("a curve has one to a million samples");
    }
    if (seconds.length != amounts.length || !rises(seconds)) {
      throw new ValueException("the times of a curve must rise");
    }
    this.seconds = seconds.clone();
    this.amounts = new double[amounts.length];
    Arrays.setAll(this.amounts, i -> Double.isFinite(amounts[i]) ? amounts[i] : Double.NaN);
    this.unit = unit;
  }

  private static boolean rises(double[] seconds) {
    for (int i = 1; i < seconds.length; i++) {
      if (!(seconds[i] >= seconds[i - 1])) {
        return false;
      }
    }
    return Double.isFinite(seconds[seconds.length - 1] - seconds[0]);
  }

  public static Curve evenly(double startSeconds, double stepSeconds, double[] amounts, Unit unit) {
    if (!(stepSeconds > 0)) {
      throw new ValueException("the time between samples must be above zero");
    }
    double[] seconds = new double[amounts.length];
    Arrays.setAll(seconds, i -> startSeconds + i * stepSeconds);
    return new Curve(seconds, amounts, unit);
  }

  /** A number in that unit as a sample; NaN for an invalid value. */
  public static double amountOf(Value value, Unit unit) {
    return value instanceof Invalid ? Double.NaN : value.quantity().in(unit).amount().doubleValue();
  }

  public static double secondsOf(Value time) {
    return time.quantity().in(Units.SECOND).amount().doubleValue();
  }

  /** The result of a computation on samples. */
  public static Value rounded(double amount, Unit unit) {
    return Double.isFinite(amount)
        ? new Quantity(BigDecimal.valueOf(amount).round(DIGITS), unit)
        : new Invalid("the curve has a gap or an invalid sample");
  }

  public int size() {
    return amounts.length;
  }

  public Unit unit() {
    return unit;
  }

  public double secondsAt(int sample) {
    return seconds[sample];
  }

  public double amountAt(int sample) {
    return amounts[sample];
  }

  public double start() {
    return seconds[0];
  }

  public double end() {
    return seconds[seconds.length - 1];
  }

  public OptionalInt firstInvalid() {
    return IntStream.range(0, size()).filter(i -> Double.isNaN(amounts[i])).findFirst();
  }

  /** Each is computed when it is asked for. */
  public List<Value> samples() {
    return new AbstractList<>() {
      @Override
      public Value get(int sample) {
        return rounded(amounts[sample], unit);
      }

      @Override
      public int size() {
        return amounts.length;
      }
    };
  }

  /** Whether the time lies on the curve, or misses one of its ends only by rounding. */
  public boolean covers(double time) {
    double slack = (end() - start()) * 1e-9;
    return time >= start() - slack && time <= end() + slack;
  }

  /** At a time that it covers. */
  public double interpolate(double time) {
    int found = Arrays.binarySearch(seconds, Math.max(start(), Math.min(time, end())));
    if (found >= 0) {
      return amounts[found];
    }
    int after = -found - 1;
    double part = (time - seconds[after - 1]) / (seconds[after] - seconds[after - 1]);
    return amounts[after - 1] + part * (amounts[after] - amounts[after - 1]);
  }

  /** The part between two times that it covers, with its time counted from the first. */
  public Curve slice(double from, double to) {
    double slack = (to - from) * 1e-9;
    double[] times =
        DoubleStream.concat(
                DoubleStream.of(from, to),
                Arrays.stream(seconds).filter(time -> time > from + slack && time < to - slack))
            .sorted()
            .toArray();
    return new Curve(
        Arrays.stream(times).map(time -> time - from).toArray(),
        Arrays.stream(times).map(this::interpolate).toArray(),
        unit);
  }

  /** Applies a change of scale, offset or unit to every sample. */
  public Curve map(UnaryOperator<Quantity> linear) {
    Quantity zero = linear.apply(new Quantity(BigDecimal.ZERO, unit));
    double offset = zero.amount().doubleValue();
    double factor =
        linear
            .apply(new Quantity(BigDecimal.ONE, unit))
            .amount()
            .subtract(zero.amount())
            .doubleValue();
    return new Curve(
        seconds,
        Arrays.stream(amounts).map(amount -> amount * factor + offset).toArray(),
        zero.unit());
  }

  /** For a plot: about that many samples at most, with every peak and gap that can be seen. */
  public Curve thinned(int most) {
    if (size() <= most) {
      return this;
    }
    int width = (3 * size() + most - 1) / most;
    int[] kept =
        IntStream.concat(
                IntStream.of(0, size() - 1),
                IntStream.iterate(0, first -> first < size(), first -> first + width)
                    .flatMap(first -> extremes(first, Math.min(first + width, size()))))
            .sorted()
            .distinct()
            .toArray();
    return new Curve(
        Arrays.stream(kept).mapToDouble(i -> seconds[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> amounts[i]).toArray(),
        unit);
  }

  private IntStream extremes(int first, int end) {
    int lowest = first;
    int highest = first;
    int invalid = first;
    for (int i = first; i < end; i++) {
      if (Double.isNaN(amounts[i])) {
        invalid = i;
      } else {
        lowest = amounts[i] >= amounts[lowest] ? lowest : i;
        highest = amounts[i] <= amounts[highest] ? highest : i;
      }
    }
    return IntStream.of(lowest, highest, invalid);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "a curve of %d samples from %s to %s",
        size(),
        rounded(start(), Units.SECOND),
        rounded(end(), Units.SECOND));
  }
}
