package org.canbench.lang.validation;

import java.util.Optional;
import org.canbench.device.formula.Operator;
import org.canbench.device.value.Quantity;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Operators;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.eclipse.emf.ecore.EObject;

/** Finds the places where a percentage meets a plain number, as in {@code 95 % < 80}. */
final class Percentages {
  private static final int DEEPEST_NAME = 20;

  private Percentages() {}

  /** Why the expression may not mean what it says, where a value of that type is wanted. */
  static Optional<String> doubt(Expression given, Type wanted) {
    if (wanted.equals(Type.PERCENTAGE) && isBareNumber(given)) {
      return Optional.of(
          Syntax.textOf(given)
              + " is a plain number beside a percentage, so 1 counts as 100 %; "
              + (given instanceof Literal
                  ? "write " + Syntax.textOf(given) + " %"
                  : "multiply it by 1 %")
              + " if it is a percentage, or multiply it by 100 % if it is a ratio");
    }
    return Optional.of(
            Syntax.textOf(given)
                + " is a percentage where a plain number is expected, so 100 % counts as 1; divide"
                + " it by 100 % to say so, or by 1 % to get its number")
        .filter(
            any ->
                wanted.equals(Type.PLAIN)
                    && Types.of(given).equals(Type.PERCENTAGE)
                    && !wouldBeLost(given));
  }

  /** Kept as a plain number, a tolerance of 2 % would quietly turn into an amount of 0.02. */
  static boolean wouldBeLost(Expression expression) {
    EObject parent = expression.eContainer();
    EObject holder =
        parent instanceof Argument argument
            ? Arguments.formalOf(argument).filter(Parameter.class::isInstance).orElse(null)
            : parent instanceof Assignment assignment
                ? Syntax.named(assignment.getTarget(), Variable.class).orElse(null)
                : parent instanceof Return
                    ? Syntax.around(parent, Procedure.class).map(Procedure::getResult).orElse(null)
                    : parent instanceof Parameter ? parent : null;
    return Types.of(expression).equals(Type.PERCENTAGE) && Types.of(holder).equals(Type.PLAIN);
  }

  /** A plain number that is neither zero nor a ratio, for both of which the meaning is clear. */
  private static boolean isBareNumber(Expression expression) {
    return Types.of(expression).equals(Type.PLAIN)
        && !isRatio(expression, DEEPEST_NAME)
        && Constants.of(expression).filter(Quantity.of(0)::sameAs).isEmpty();
  }

  private static boolean isRatio(Expression expression, int depth) {
    if (depth == 0) {
      return false;
    } else if (expression instanceof Group group) {
      return isRatio(group.getInner(), depth);
    } else if (expression instanceof Unary unary) {
      return isRatio(unary.getOperand(), depth);
    } else if (expression instanceof Binary binary) {
      Operator operator = Operators.of(binary);
      // A ratio times 100 is somebody's percentage.
      return operator == Operator.PER
          || operator != Operator.TIMES
              && (isRatio(binary.getLeft(), depth) || isRatio(binary.getRight(), depth));
    } else if (expression instanceof Call call) {
      return Functions.of(call).isPresent()
          && !call.getArguments().isEmpty()
          && isRatio(call.getArguments().get(0).getValue(), depth);
    }
    return Syntax.named(expression, Constant.class)
        .map(Constant::getValue)
        .or(() -> Syntax.named(expression, Variable.class).map(Variable::getValue))
        .or(() -> Syntax.named(expression, SignalDecl.class).map(SignalDecl::getSource))
        .filter(value -> isRatio(value, depth - 1))
        .isPresent();
  }
}
