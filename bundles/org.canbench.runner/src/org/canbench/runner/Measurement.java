package org.canbench.runner;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.model.file.Location;

/**
 * The outcome of one check.
 *
 * @param sweep the variables of the sweeps around it, the outermost first
 * @param expected the limits in words
 */
public record Measurement(
    String name,
    Location location,
    Duration time,
    List<Coordinate> sweep,
    Value value,
    Optional<Quantity> low,
    Optional<Quantity> high,
    String expected,
    boolean passed) {
  /** A sweep's variable at one point. */
  public record Coordinate(String name, Value value) {
    @Override
    public String toString() {
      return name + " = " + value;
    }
  }

  @Override
  public String toString() {
    String point =
        sweep.isEmpty()
            ? ""
            : sweep.stream()
                .map(Coordinate::toString)
                .collect(Collectors.joining(", ", " at ", ""));
    return name + " is " + value + point + ", expected " + expected;
  }
}
