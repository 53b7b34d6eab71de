package org.canbench.lang.eval;

import org.canbench.lang.ast.Expression;
import org.canbench.lang.value.Value;

/** Supplies what an {@link Evaluator} cannot compute: variables, devices and procedures. */
@FunctionalInterface
public interface Environment {
  /** The value of a name, a node's member, an object, a call or a {@code receive}. */
  Value resolve(Expression expression);
}
