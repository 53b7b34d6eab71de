package org.canbench.runner.result;

import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.model.file.Location;

/**
 * The outcome of one check.
 *
 * @param time since its test began
 * @param traceTime the same moment as the trace counts it
 * @param sweep the variables of the sweeps around it, the outermost first
 * @param wanted the centre, where the limits are a tolerance around one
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
    Optional<Quantity> wanted,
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

  /** A near miss gets just the digits that show it. */
  public String valueText() {
    if (!isNearMiss()) {
      return value.toString();
    }
    Quantity number = value.quantity();
    return IntStream.rangeClosed(SHOWN.getPrecision() + 1, Quantity.PRECISION.getPrecision())
        .mapToObj(digits -> number.with(number.amount().round(new MathContext(digits))))
        .filter(
            rounded ->
                Stream.concat(low.stream(), high.stream())
                    .allMatch(limit -> limit.compareTo(rounded) == limit.compareTo(number)))
        .findFirst()
        .orElse(number)
        .exactText();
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
