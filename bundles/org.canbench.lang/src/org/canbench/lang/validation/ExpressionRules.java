package org.canbench.lang.validation;

import java.util.Optional;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.Within;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.eval.Operator;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Type.Simple;
import org.canbench.lang.model.Types;
import org.canbench.lang.value.Unit;
import org.eclipse.xtext.validation.Check;

/** Literals and operators. */
public class ExpressionRules extends Rules {
  @Check
  public void literalIsReadable(Literal literal) {
    attempt(literal, () -> Literals.quantity(literal));
  }

  @Check
  public void operandFits(Unary unary) {
    if (unary.getOperator().equals("not")) {
      expect(unary.getOperand(), Simple.BOOLEAN, "not");
    } else {
      expectNumber(unary.getOperand(), "a minus sign");
    }
  }

  @Check
  public void operandsFit(Binary binary) {
    Operator operator = Operator.of(binary);
    Type left = Types.of(binary.getLeft());
    Type right = Types.of(binary.getRight());
    if (!operator.accepts(left, right)) {
      error("'" + operator + "' cannot combine " + left + " with " + right, binary);
    } else if (Constants.of(binary.getLeft()).isPresent()
        && Constants.of(binary.getRight()).isPresent()) {
      attempt(binary, () -> Constants.evaluator().evaluate(binary));
    }
  }

  @Check
  public void limitsFit(Within within) {
    Type type = Types.of(within.getValue());
    if (!expectNumber(within.getValue(), "within")
        || !expect(within.getFirst(), type, "the limit")
        || !expect(within.getLast(), type, "the limit")) {
      return;
    }
    if (!Types.of(within.getTolerance()).equals(new Type.OfQuantity(Unit.PERCENT))) {
      expect(within.getTolerance(), type, "the tolerance");
    }
    Optional<Boolean> crossed =
        Constants.of(within.getFirst())
            .flatMap(
                low ->
                    Constants.of(within.getLast())
                        .flatMap(
                            high ->
                                Constants.attempt(() -> Operator.ABOVE.apply(low, high).isTrue())));
    if (crossed.orElse(false)) {
      error("the lower limit is above the upper one", within.getFirst());
    }
  }
}
