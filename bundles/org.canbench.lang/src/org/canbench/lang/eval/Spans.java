package org.canbench.lang.eval;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Span;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;

/** Holds values against the ranges that a description gives. */
public final class Spans {
  private Spans() {}

  /** A bound that is not known yet excludes nothing. */
  public static boolean contains(Span span, Quantity value, Evaluator evaluator) {
    Optional<Quantity> low = bound(span.getLow(), evaluator);
    Optional<Quantity> high = span.getHigh() == null ? low : bound(span.getHigh(), evaluator);
    return low.filter(limit -> value.compareTo(limit) < 0).isEmpty()
        && high.filter(limit -> value.compareTo(limit) > 0).isEmpty();
  }

  /** Refuses a value that lies in none of the spans, unless there are none. */
  public static void require(String name, Value value, List<Span> spans, Evaluator evaluator) {
    if (!spans.isEmpty()
        && spans.stream().noneMatch(span -> contains(span, value.quantity(), evaluator))) {
      String allowed =
          spans.stream()
              .map(
                  span ->
                      shown(span.getLow(), evaluator)
                          + (span.getHigh() == null
                              ? ""
                              : " .. " + shown(span.getHigh(), evaluator)))
              .collect(Collectors.joining(", "));
      throw new ValueException(value + " is outside the range of " + name + " (" + allowed + ")");
    }
  }

  /** The value as the parameter holds it: in its unit, and within its range. */
  public static Value admit(Parameter parameter, Value value, Evaluator evaluator) {
    require(parameter.getName(), value, Stream.ofNullable(parameter.getSpan()).toList(), evaluator);
    return Types.of(parameter).adopt(value);
  }

  private static String shown(Expression bound, Evaluator evaluator) {
    return bound(bound, evaluator).map(Quantity::toString).orElseGet(() -> Syntax.textOf(bound));
  }

  private static Optional<Quantity> bound(Expression bound, Evaluator evaluator) {
    try {
      return Optional.of(evaluator.quantity(bound));
    } catch (NotKnownException e) {
      return Optional.empty();
    }
  }
}
