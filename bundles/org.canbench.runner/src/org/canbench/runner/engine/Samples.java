package org.canbench.runner.engine;

import java.time.Duration;
import java.util.Arrays;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/** The samples of a curve that is being recorded, with their times on the loop's clock. */
final class Samples {
  private final Unit unit;
  private long[] nanos = new long[256];
  private double[] amounts = new double[256];
  private int count;

  Samples(Unit unit) {
    this.unit = unit;
  }

  /** True counts as 1, and false as 0. */
  void add(Duration time, Value value) {
    if (count == Value.Items.LONGEST) {
      throw new ValueException("that would be more than a million samples");
    }
    if (count == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * count);
      amounts = Arrays.copyOf(amounts, 2 * count);
    }
    nanos[count] = count == 0 ? time.toNanos() : Math.max(time.toNanos(), nanos[count - 1]);
    amounts[count] =
        value instanceof Value.Flag flag ? flag.set() ? 1 : 0 : Curve.amountOf(value, unit);
    count++;
  }

  Duration last() {
    return Duration.ofNanos(nanos[count - 1]);
  }

  Curve curve(Duration zero) {
    return new Curve(
        Arrays.stream(nanos, 0, count).mapToDouble(time -> (time - zero.toNanos()) / 1e9).toArray(),
        Arrays.copyOf(amounts, count),
        unit);
  }
}
