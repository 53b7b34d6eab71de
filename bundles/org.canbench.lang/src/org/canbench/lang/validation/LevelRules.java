package org.canbench.lang.validation;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Set;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.device.formula.Operator;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Option;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Operators;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.eclipse.xtext.validation.Check;

/**
 * Levels in dBm are logarithms. They can be compared, subtracted and moved by dB, but twice a level
 * is not twice the power.
 */
public class LevelRules extends Rules {
  private static final Set<BuiltinFunction> WRONG_ON_LEVELS =
      EnumSet.of(
          BuiltinFunction.ABS,
          BuiltinFunction.MOD,
          BuiltinFunction.SUM,
          BuiltinFunction.MEAN,
          BuiltinFunction.RMS);
  private static final String ADVICE =
      "; add or subtract dB, or get the power of a level p with pow(10, p / 1 dBm / 10) * 1 mW";

  private static boolean isLevel(Type type) {
    return type instanceof Type.OfQuantity number && !number.equals(number.difference());
  }

  private static boolean isLevel(Expression expression) {
    return isLevel(Types.of(expression));
  }

  private static boolean isOneDbm(Expression expression) {
    return isLevel(expression)
        && Constants.of(expression)
            .filter(value -> value.quantity().amount().compareTo(BigDecimal.ONE) == 0)
            .isPresent();
  }

  /**
   * Times 1 dBm and by 1 dBm only put the unit on and take it off, as a description's scale does.
   */
  @Check
  public void levelIsNotScaled(Binary binary) {
    Operator operator = Operators.of(binary);
    Expression level = isLevel(binary.getRight()) ? binary.getRight() : binary.getLeft();
    Expression other = level == binary.getRight() ? binary.getLeft() : binary.getRight();
    if (operator != Operator.TIMES && operator != Operator.PER || !isLevel(level)) {
      return;
    }
    boolean converts =
        operator == Operator.TIMES ? !isLevel(other) : level == binary.getRight() && isLevel(other);
    boolean isScale = converts && Constants.of(level).isPresent();
    if (isScale && isOneDbm(level)
        || isInCoding(binary) && !isLevel(other)
        || isScale && isInCoding(binary)) {
      return;
    }
    String message =
        "a level in dBm cannot be "
            + (operator == Operator.TIMES ? "multiplied" : "divided")
            + ADVICE;
    if (isScale
        && level instanceof Literal
        && Constants.of(other).isEmpty()
        && isCount(other, operator)) {
      warning(message, binary, null);
    } else {
      error(message, binary);
    }
  }

  /** A raw reading may be scaled into a level, or a level into steps for a device. */
  private static boolean isCount(Expression other, Operator operator) {
    return operator == Operator.PER || Types.of(other).equals(Type.PLAIN);
  }

  private static boolean isInCoding(Expression expression) {
    return Syntax.around(expression, Option.class).isPresent();
  }

  @Check
  public void levelIsNotNegated(Unary unary) {
    Expression operand = unary.getOperand();
    if (isLevel(operand) && !(operand instanceof Literal) && !isInCoding(unary)) {
      String message =
          "the negative of a level in dBm is another power, not the opposite one" + ADVICE;
      if (Syntax.named(operand, Constant.class).isPresent()
          || operand instanceof Group && Constants.of(operand).isPresent()) {
        warning(message, unary, null);
      } else {
        error(message, unary);
      }
    }
  }

  @Check
  public void functionSuitsLevels(Call call) {
    Functions.of(call)
        .filter(function -> WRONG_ON_LEVELS.contains(function) && isLevel(call))
        .ifPresent(
            function -> error(function + " has no meaning for levels in dBm" + ADVICE, call));
  }

  @Check
  public void sweepOfLevelsIsLinear(Sweep sweep) {
    if (sweep.isLogarithmic() && isLevel(sweep.getFirst())) {
      error("levels in dBm are logarithmic already; leave out 'log'", sweep.getVariable());
    }
  }
}
