package org.canbench.runner;

import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.model.file.Location;

/**
 * The outcome of one check.
 *
 * @param time since its test began
 * @param traceTime the same moment as the trace counts it
 * @param sweep the variables of the sweeps around it, the outermost first
 * @param expected the limits in words
 */
public record Measurement(
    String name,
    Location location,
    Duration time,
    Duration traceTime,
    List<Coordinate> sweep,
    Value value,
    Optional<Quantity> low,
    Optional<Quantity> high,
    String expected,
    boolean passed) {
  private static final MathContext SHOWN = new MathContext(4);

  /** A sweep's variable at one point. */
  public record Coordinate(String name, Value value) {
    @Override
    public String toString() {
      return name + " = " + value;
    }
  }

  /** Whether the check failed by less than the usual digits can show. */
  public boolean isNearMiss() {
    return !passed
        && value instanceof Quantity number
        && Stream.concat(low.stream(), high.stream())
            .anyMatch(
                limit ->
                    limit.compareTo(number) != 0
                        && limit.amount().round(SHOWN).compareTo(number.amount().round(SHOWN))
                            == 0);
  }

  public String valueText() {
    return isNearMiss() ? value.quantity().exactText() : value.toString();
  }

  @Override
  public String toString() {
    String point =
        sweep.isEmpty()
            ? ""
            : sweep.stream()
                .map(Coordinate::toString)
                .collect(Collectors.joining(", ", " at ", ""));
    return name + " is " + valueText() + point + ", expected " + expected;
  }
}
