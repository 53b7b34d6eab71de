package org.canbench.lang.eval;

import java.util.Optional;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;

/**
 * A condition taken apart, so that a result can show the value between its limits.
 *
 * @param subject the expression that was measured
 * @param expected the rest of the condition in words, with its numbers filled in
 * @param outcome a flag, or invalid if an operand was
 */
public record Comparison(
    Expression subject,
    Value value,
    Optional<Quantity> low,
    Optional<Quantity> high,
    String expected,
    Value outcome) {
  public boolean holds() {
    return outcome.equals(new Value.Flag(true));
  }
}
