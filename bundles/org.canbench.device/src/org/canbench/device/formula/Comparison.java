package org.canbench.device.formula;

import java.util.Optional;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;

/**
 * A condition taken apart, so that a result can show the value between its limits.
 *
 * @param wanted the centre, where the limits are a tolerance around one
 * @param expected the rest of the condition in words, with its numbers filled in
 * @param outcome a flag, or invalid if an operand was
 */
public record Comparison(
    Value value,
    Optional<Quantity> low,
    Optional<Quantity> high,
    Optional<Quantity> wanted,
    String expected,
    Value outcome) {
  public Comparison(
      Value value,
      Optional<Quantity> low,
      Optional<Quantity> high,
      String expected,
      Value outcome) {
    this(value, low, high, Optional.empty(), expected, outcome);
  }

  static Comparison ofFlag(Value value) {
    return new Comparison(value, Optional.empty(), Optional.empty(), "true", value);
  }

  static Comparison of(Value measured, Operator operator, Value limit) {
    Value value = likePercentage(measured, limit);
    Optional<Quantity> bound =
        inUnitOf(value, limit).filter(number -> operator != Operator.UNEQUAL);
    return new Comparison(
        value,
        bound.filter(number -> operator != Operator.BELOW && operator != Operator.AT_MOST),
        bound.filter(number -> operator != Operator.ABOVE && operator != Operator.AT_LEAST),
        operator == Operator.EQUAL ? limit.toString() : operator + " " + limit,
        operator.apply(value, limit));
  }

  public static Comparison between(Value measured, Value low, Value high) {
    Value outcome =
        Operator.AND.apply(
            Operator.AT_LEAST.apply(measured, low), Operator.AT_MOST.apply(measured, high));
    Value value = likePercentage(measured, low);
    return new Comparison(
        value, inUnitOf(value, low), inUnitOf(value, high), low + " .. " + high, outcome);
  }

  /** A percentage is relative, unless the centre is a percentage itself. */
  static Comparison around(Value measured, Value centre, Value tolerance) {
    Value margin = tolerance;
    if (centre instanceof Quantity middle && tolerance instanceof Quantity width) {
      boolean relative = width.unit().equals(Unit.PERCENT) && !middle.unit().equals(Unit.PERCENT);
      margin = (relative ? middle.times(width) : width).abs();
    }
    Comparison band =
        between(
            measured, Operator.MINUS.apply(centre, margin), Operator.PLUS.apply(centre, margin));
    return new Comparison(
        band.value, band.low, band.high, inUnitOf(band.value, centre), band.expected, band.outcome);
  }

  /** A ratio that is held against a percentage is shown as one. */
  private static Value likePercentage(Value value, Value limit) {
    return limit instanceof Quantity bound
            && bound.unit().equals(Unit.PERCENT)
            && value instanceof Quantity ratio
        ? ratio.in(Unit.PERCENT)
        : value;
  }

  private static Optional<Quantity> inUnitOf(Value value, Value limit) {
    if (limit instanceof Quantity bound) {
      return Optional.of(value instanceof Quantity measured ? bound.in(measured.unit()) : bound);
    }
    return Optional.empty();
  }

  public boolean holds() {
    return outcome instanceof Value.Flag flag && flag.set();
  }
}
