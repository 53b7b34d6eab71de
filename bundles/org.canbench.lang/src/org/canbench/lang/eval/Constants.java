package org.canbench.lang.eval;

import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.model.Memo;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;

/** Values that are known from the text alone. */
public final class Constants {
  private static final Evaluator EVALUATOR =
      new Evaluator(
          expression -> {
            throw new NotKnownException();
          });
  private static final Memo<Expression, Optional<Value>> VALUES =
      new Memo<>(expression -> attempt(() -> EVALUATOR.evaluate(expression)), Optional.empty());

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
                attempt(
                    () ->
                        value.quantity().toInt("a number", Integer.MIN_VALUE, Integer.MAX_VALUE)));
  }

  /** Empty where the computation is faulty or lacks a value. */
  public static <T> Optional<T> attempt(Supplier<T> computation) {
    try {
      return Optional.of(computation.get());
    } catch (NotKnownException | ValueException e) {
      return Optional.empty();
    }
  }
}
