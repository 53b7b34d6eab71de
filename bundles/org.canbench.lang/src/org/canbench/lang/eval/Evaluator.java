package org.canbench.lang.eval;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.device.formula.Comparison;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.model.Types;

/** Computes the expressions of a file, the same way for validation and for the runner. */
public record Evaluator(ValueSource source) {
  /**
   * An evaluator that answers some deferred expressions itself, and leaves the rest to this one.
   */
  public Evaluator with(Function<Expression, Optional<Value>> known) {
    return new Evaluator(
        input ->
            (input instanceof Deferred deferred
                    ? known.apply(deferred.expression())
                    : Optional.<Value>empty())
                .orElseGet(() -> source.valueOf(input)));
  }

  public Value evaluate(Expression expression) {
    return Formulas.of(expression).evaluate(source);
  }

  public Quantity quantity(Expression expression) {
    return evaluate(expression).quantity();
  }

  /** Evaluates a condition once, and keeps its parts. */
  public Comparison compare(Expression condition) {
    return Formulas.of(condition).compare(source);
  }

  /** The value as the parameter holds it: in its unit, and within its range. */
  public Value admit(Parameter parameter, Value value) {
    Range.require(
        parameter.getName(),
        value,
        Stream.ofNullable(parameter.getSpan()).map(Formulas::rangeOf).toList(),
        source);
    return Types.of(parameter).adopt(value);
  }
}
