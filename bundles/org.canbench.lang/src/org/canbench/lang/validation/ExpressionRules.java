package org.canbench.lang.validation;

import org.canbench.device.formula.Operator;
import org.canbench.device.value.NotKnownException;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.ListLiteral;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Span;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Within;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Operators;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Type.Simple;
import org.canbench.lang.model.Types;
import org.eclipse.xtext.validation.Check;

/** Literals and operators. */
public class ExpressionRules extends Rules {
  @Check
  public void literalIsReadable(Literal literal) {
    attempt(literal, () -> Literals.quantity(literal));
  }

  @Check
  public void itemsAreAlike(ListLiteral list) {
    Type element = Types.of(list).element();
    if (element instanceof Type.OfList) {
      error("a list cannot hold lists", list);
    }
    list.getItems().stream()
        .filter(item -> !element.accepts(Types.of(item)))
        .findFirst()
        .ifPresent(item -> expect(item, element, "each value of the list"));
    list.getItems().stream()
        .filter(item -> Types.of(item).equals(Type.PERCENTAGE))
        .findFirst()
        .ifPresent(
            percentage ->
                list.getItems().forEach(item -> warnOfMixedPercentages(percentage, item)));
  }

  @Check
  public void elementExists(Element element) {
    if ((Types.of(element.getList()) == Simple.BYTES
            || expect(element.getList(), new Type.OfList(Simple.UNKNOWN), "a position in brackets"))
        && expect(element.getPosition(), Type.PLAIN, "a position")) {
      attempt(element, () -> Constants.evaluator().evaluate(element));
    }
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
    Operator operator = Operators.of(binary);
    Type left = Types.of(binary.getLeft());
    Type right = Types.of(binary.getRight());
    if (!Operators.accepts(operator, left, right)) {
      error("'" + operator + "' cannot combine " + left + " with " + right, binary);
    } else if (Constants.of(binary.getLeft()).isPresent()
        && Constants.of(binary.getRight()).isPresent()) {
      attempt(binary, () -> Constants.evaluator().evaluate(binary));
    }
    // 1 + 5 % is the usual way to write a factor.
    boolean isFactor =
        !operator.compares()
            && binary.getLeft() instanceof Literal one
            && one.getNumber().equals("1");
    if (operator != Operator.TIMES && operator != Operator.PER && !isFactor) {
      warnOfMixedPercentages(binary.getLeft(), binary.getRight());
    }
  }

  @Check
  public void limitsFit(Within within) {
    Type type = Types.of(within.getValue());
    if (!expectNumber(within.getValue(), "within")
        || !expectLike(within.getFirst(), within.getValue(), "the limit")
        || !expectLike(within.getLast(), within.getValue(), "the limit")) {
      return;
    }
    if (!Types.of(within.getTolerance()).equals(Type.PERCENTAGE)
        || !type.equals(type.difference())) {
      expect(
          within.getTolerance(),
          Types.of(within.getFirst()).equals(Type.PERCENTAGE) ? Type.PERCENTAGE : type.difference(),
          "the tolerance");
    } else if (Types.of(within.getFirst()).equals(Type.PLAIN) && isProduct(within.getTolerance())) {
      error(
          "around a plain number, this could be a percentage or an amount; write the limits as 'low"
              + " .. high'",
          within.getTolerance());
    }
    requireOrdered(within.getFirst(), within.getLast());
  }

  private static boolean isProduct(Expression expression) {
    if (expression instanceof Group group) {
      return isProduct(group.getInner());
    }
    if (expression instanceof Binary binary) {
      return Operators.of(binary) == Operator.TIMES
          || isProduct(binary.getLeft())
          || isProduct(binary.getRight());
    }
    return Syntax.named(expression, Constant.class)
        .map(Constant::getValue)
        .or(() -> Syntax.named(expression, Variable.class).map(Variable::getValue))
        .filter(value -> Types.of(value).equals(Type.PERCENTAGE) && isProduct(value))
        .isPresent();
  }

  @Check
  public void spanIsOrdered(Span span) {
    requireOrdered(span.getLow(), span.getHigh());
  }

  private void requireOrdered(Expression first, Expression last) {
    if (Constants.of(first)
        .flatMap(
            low ->
                Constants.of(last)
                    .flatMap(
                        high ->
                            NotKnownException.attempt(
                                () -> Operator.ABOVE.apply(low, high).isTrue())))
        .orElse(false)) {
      error("the lower limit is above the upper one", first);
    }
  }

  @Check
  public void percentageStaysOne(Expression expression) {
    if (Percentages.wouldBeLost(expression)) {
      error(
          "a plain number is expected here, not a percentage; divide by 100 % to get one",
          expression);
    }
  }
}
