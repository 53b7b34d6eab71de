package org.canbench.lang.eval;

import java.time.Duration;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Expression;

/** Reads the operands of statements that repeat, the same way before and during a run. */
public final class TaskStatements {
  private TaskStatements() {}

  public static Duration periodOf(Expression period, Evaluator evaluator) {
    Duration time = evaluator.quantity(period).toDuration();
    if (time.toMillis() < 1) {
      throw new ValueException("the period must be 1 ms or more");
    }
    return time;
  }
}
