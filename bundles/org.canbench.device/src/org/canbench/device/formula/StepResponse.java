package org.canbench.device.formula;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/**
 * Measures how a curve goes from one level to another. Where the curve does not show what is asked
 * for, the result is invalid, and so fails every check.
 */
final class StepResponse {
  private static final double LOW = 0.1;
  private static final double HIGH = 0.9;

  /** The part of a curve's time that must show that it has come to rest. */
  private static final double TAIL = 0.1;

  /** A curve that gains more of its step than this in its tail has not shown its peak. */
  private static final double STILL_RISING = 0.02;

  private final Curve curve;
  private final double from;
  private final double to;

  StepResponse(Curve curve, double from, double to) {
    if (from == to) {
      throw new ValueException("the two levels of a step must differ");
    }
    this.curve = curve;
    this.from = from;
    this.to = to;
  }

  /** 0 at the first level and 1 at the second, also for a step downwards. */
  private double part(double amount) {
    return (amount - from) / (to - from);
  }

  private double partAt(int sample) {
    return part(curve.amountAt(sample));
  }

  private OptionalInt firstAt(double part) {
    return IntStream.range(0, curve.size()).filter(i -> partAt(i) >= part).findFirst();
  }

  /** Empty if the curve shows the whole edge. */
  private Optional<Value> objection() {
    if (partAt(0) >= LOW) {
      return invalid("the curve begins at " + text(curve.amountAt(0)) + ", past 10 % of the step");
    }
    return firstAt(HIGH).isEmpty()
        ? invalid(
            "the curve never reaches " + text(from + HIGH * (to - from)) + ", 90 % of the step")
        : Optional.empty();
  }

  private static Optional<Value> invalid(String reason) {
    return Optional.of(new Value.Invalid(reason));
  }

  private Value text(double amount) {
    return Curve.rounded(amount, curve.unit());
  }

  Value riseTime() {
    return objection()
        .orElseGet(
            () -> {
              int low = firstAt(LOW).getAsInt();
              int high = firstAt(HIGH).getAsInt();
              // With no sample on the edge, it may have taken all the time between two.
              return Curve.rounded(
                  low == high
                      ? curve.secondsAt(high) - curve.secondsAt(high - 1)
                      : crossing(curve, high, from + HIGH * (to - from))
                          - crossing(curve, low, from + LOW * (to - from)),
                  Units.SECOND);
            });
  }

  Value overshoot() {
    return objection()
        .orElseGet(
            () -> {
              double peak =
                  IntStream.range(0, curve.size()).mapToDouble(this::partAt).max().orElseThrow();
              double last = partAt(curve.size() - 1);
              double before = part(curve.interpolate(curve.end() - TAIL * length(curve)));
              return last >= peak && last - before > STILL_RISING
                  ? new Value.Invalid("the curve ends before its peak")
                  : Curve.rounded(Math.max(0, peak - 1) * 100, Unit.PERCENT);
            });
  }

  /** The time of the curve from which it stays between the limits. */
  static Value settlingTime(Curve curve, double low, double high) {
    double entry = curve.start();
    double longestVisit = 0;
    boolean inside = isBetween(curve.amountAt(0), low, high);
    boolean hasBeenOutside = !inside;
    for (int i = 1; i < curve.size(); i++) {
      if (inside != isBetween(curve.amountAt(i), low, high)) {
        double time = crossing(curve, i, curve.amountAt(inside ? i : i - 1) > high ? high : low);
        if (inside && hasBeenOutside) {
          longestVisit = Math.max(longestVisit, time - entry);
        }
        entry = time;
        inside = !inside;
        hasBeenOutside = true;
      }
    }
    String band = Curve.rounded(low, curve.unit()) + " .. " + Curve.rounded(high, curve.unit());
    if (!inside) {
      return new Value.Invalid("the curve ends outside " + band);
    }
    // A curve that still swings is in the band now and then, and may be at its end.
    double stay = curve.end() - entry;
    return stay < TAIL * length(curve) || stay <= 2 * longestVisit
        ? new Value.Invalid("the curve ends too soon to show that it stays within " + band)
        : Curve.rounded(Math.max(0, entry), Units.SECOND);
  }

  private static boolean isBetween(double amount, double low, double high) {
    return amount >= low && amount <= high;
  }

  private static double length(Curve curve) {
    return curve.end() - curve.start();
  }

  /** When the line to this sample passes the level. */
  private static double crossing(Curve curve, int sample, double level) {
    double before = curve.amountAt(sample - 1);
    double start = curve.secondsAt(sample - 1);
    return start
        + (level - before) / (curve.amountAt(sample) - before) * (curve.secondsAt(sample) - start);
  }
}
