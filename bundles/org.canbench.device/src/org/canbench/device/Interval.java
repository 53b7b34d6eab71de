package org.canbench.device;

import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;

/** Whole numbers between two bounds, both included. */
public record Interval(long low, long high) {
  public static Interval of(Range range, ValueSource source) {
    return new Interval(
        range.low().formula().quantity(source).toInteger().longValue(),
        range.high().formula().quantity(source).toInteger().longValue());
  }

  public boolean contains(long number) {
    return number >= low && number <= high;
  }
}
