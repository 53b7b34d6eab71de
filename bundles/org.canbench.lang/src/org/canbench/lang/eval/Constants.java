package org.canbench.lang.eval;

import java.util.Optional;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.model.Memo;

/** Values that are known from the text alone. */
public final class Constants {
  private static final Evaluator EVALUATOR = new Evaluator(ValueSource.NONE);
  private static final Memo<Expression, Optional<Value>> VALUES =
      new Memo<>(
          expression -> NotKnownException.attempt(() -> EVALUATOR.evaluate(expression)),
          Optional.empty());

  private Constants() {}

  public static Evaluator evaluator() {
    return EVALUATOR;
  }

  /** Empty if the expression is absent, faulty or depends on the run. */
  public static Optional<Value> of(Expression expression) {
    return VALUES.get(expression);
  }

  public static Optional<Integer> integer(Expression expression) {
    return of(expression)
        .flatMap(
            value ->
                NotKnownException.attempt(
                    () ->
                        value.quantity().toInt("a number", Integer.MIN_VALUE, Integer.MAX_VALUE)));
  }
}
