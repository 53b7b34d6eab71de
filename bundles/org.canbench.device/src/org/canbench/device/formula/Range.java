package org.canbench.device.formula;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/** The values between two bounds, both included. For a single value, both are the same. */
public record Range(Bound low, Bound high) {
  /** {@code text} is shown while the value is not known. */
  public record Bound(Formula formula, String text) {
    private Optional<Quantity> value(ValueSource source) {
      try {
        return Optional.of(formula.quantity(source));
      } catch (NotKnownException e) {
        return Optional.empty();
      }
    }

    private String shown(ValueSource source) {
      return value(source).map(Quantity::toString).orElse(text);
    }
  }

  /** A bound that is not known yet excludes nothing. */
  public boolean contains(Quantity value, ValueSource source) {
    return low.value(source).filter(limit -> value.compareTo(limit) < 0).isEmpty()
        && high.value(source).filter(limit -> value.compareTo(limit) > 0).isEmpty();
  }

  public Stream<Formula> formulas() {
    return Stream.of(low.formula, high.formula);
  }

  /** Refuses a value that lies in none of the ranges, unless there are none. */
  public static void require(String name, Value value, List<Range> ranges, ValueSource source) {
    if (!ranges.isEmpty()
        && ranges.stream().noneMatch(range -> range.contains(value.quantity(), source))) {
      String allowed =
          ranges.stream().map(range -> range.shown(source)).collect(Collectors.joining(", "));
      throw new ValueException(value + " is outside the range of " + name + " (" + allowed + ")");
    }
  }

  private String shown(ValueSource source) {
    return low.shown(source) + (high == low ? "" : " .. " + high.shown(source));
  }
}
