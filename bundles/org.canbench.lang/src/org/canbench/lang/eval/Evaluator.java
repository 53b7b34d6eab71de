package org.canbench.lang.eval;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.BooleanLiteral;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.ListLiteral;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.TextLiteral;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.Within;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.lang.model.Word;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Unit;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;

/** Computes expressions, the same way for validation, the runner and the trace decoder. */
public final class Evaluator {
  private static final Quantity PI = Quantity.of(BigDecimal.valueOf(Math.PI));

  private final Environment environment;

  public Evaluator(Environment environment) {
    this.environment = environment;
  }

  /** An evaluator that answers some expressions itself and leaves the rest to this one. */
  public Evaluator with(Function<Expression, Optional<Value>> known) {
    return new Evaluator(
        expression -> known.apply(expression).orElseGet(() -> environment.resolve(expression)));
  }

  public Evaluator with(Word word, Value value) {
    return with(expression -> Word.of(expression).filter(word::equals).map(found -> value));
  }

  public Quantity quantity(Expression expression) {
    return evaluate(expression).quantity();
  }

  public Value evaluate(Expression expression) {
    if (expression instanceof Literal literal) {
      return Literals.quantity(literal);
    } else if (expression instanceof TextLiteral literal) {
      return new Value.Text(literal.getText());
    } else if (expression instanceof BooleanLiteral literal) {
      return new Value.Flag(literal.isValue());
    } else if (expression instanceof Group group) {
      return evaluate(group.getInner());
    } else if (expression instanceof Unary unary) {
      return unary(unary);
    } else if (expression instanceof Binary binary) {
      return binary(binary);
    } else if (expression instanceof Within within) {
      return within(within).outcome();
    } else if (expression instanceof Call call) {
      return call(call);
    } else if (expression instanceof ListLiteral list) {
      return Types.of(list)
          .adopt(new Value.Items(list.getItems().stream().map(this::evaluate).toList()));
    } else if (expression instanceof Element element) {
      return element(evaluate(element.getList()), quantity(element.getPosition()));
    }
    return named(expression);
  }

  private static Value element(Value list, Quantity position) {
    if (list instanceof Value.Bytes) {
      return BuiltinFunction.BYTE_AT.apply(List.of(list, position));
    }
    if (list.items().isEmpty()) {
      throw new ValueException("the list is empty");
    }
    return list.items().get(position.toInt("the position", 0, list.items().size() - 1));
  }

  private Value unary(Unary unary) {
    Value operand = evaluate(unary.getOperand());
    if (operand instanceof Value.Invalid) {
      return operand;
    }
    return unary.getOperator().equals("not")
        ? new Value.Flag(!operand.isTrue())
        : operand.quantity().negate();
  }

  private Value binary(Binary binary) {
    Operator operator = Operator.of(binary);
    Value left = evaluate(binary.getLeft());
    if (left instanceof Value.Flag flag && operator == (flag.set() ? Operator.OR : Operator.AND)) {
      return left;
    }
    return operator.apply(left, evaluate(binary.getRight()));
  }

  private Value call(Call call) {
    return BuiltinFunction.of(call)
        .filter(function -> function != BuiltinFunction.NOW)
        .map(
            function ->
                function.apply(
                    call.getArguments().stream()
                        .map(argument -> evaluate(argument.getValue()))
                        .toList()))
        .orElseGet(() -> environment.resolve(call));
  }

  private Value named(Expression expression) {
    Named target = Syntax.named(expression).orElse(null);
    if (target instanceof Constant constant) {
      return Constants.of(constant.getValue()).orElseThrow(NotKnownException::new);
    } else if (target instanceof ChoiceDecl choice) {
      return new Value.Chosen(choice);
    } else if (target instanceof NodeDecl node) {
      return new Value.Placed(node);
    } else if (target instanceof FieldDecl field && expression instanceof Member member) {
      return evaluate(member.getReceiver())
          .as(Value.Fields.class, "a frame or block")
          .values()
          .get(field);
    } else if (target instanceof Builtin && Word.of(expression).equals(Optional.of(Word.PI))) {
      return PI;
    }
    return environment.resolve(expression);
  }

  /** Evaluates a condition once, and keeps its parts. */
  public Comparison compare(Expression condition) {
    if (condition instanceof Group group) {
      return compare(group.getInner());
    }
    if (condition instanceof Within within) {
      return within(within);
    }
    if (condition instanceof Binary binary && Operator.of(binary).compares()) {
      Operator operator = Operator.of(binary);
      Value value = evaluate(binary.getLeft());
      Value limit = evaluate(binary.getRight());
      value = likePercentage(value, limit);
      Optional<Quantity> bound =
          inUnitOf(value, limit).filter(number -> operator != Operator.UNEQUAL);
      return new Comparison(
          binary.getLeft(),
          value,
          bound.filter(number -> operator != Operator.BELOW && operator != Operator.AT_MOST),
          bound.filter(number -> operator != Operator.ABOVE && operator != Operator.AT_LEAST),
          operator == Operator.EQUAL ? limit.toString() : operator + " " + limit,
          operator.apply(value, limit));
    }
    Value value = evaluate(condition);
    return new Comparison(condition, value, Optional.empty(), Optional.empty(), "true", value);
  }

  private Comparison within(Within within) {
    Value value = evaluate(within.getValue());
    Value low = evaluate(within.getFirst());
    Value high;
    if (within.getLast() != null) {
      high = evaluate(within.getLast());
    } else {
      Value margin = margin(low, evaluate(within.getTolerance()));
      high = Operator.PLUS.apply(low, margin);
      low = Operator.MINUS.apply(low, margin);
    }
    Value outcome =
        Operator.AND.apply(
            Operator.AT_LEAST.apply(value, low), Operator.AT_MOST.apply(value, high));
    value = likePercentage(value, low);
    return new Comparison(
        within.getValue(),
        value,
        inUnitOf(value, low),
        inUnitOf(value, high),
        low + " .. " + high,
        outcome);
  }

  /** A percentage is relative, unless the centre is a percentage itself. */
  private static Value margin(Value centre, Value tolerance) {
    if (centre instanceof Quantity middle && tolerance instanceof Quantity width) {
      return (width.unit().equals(Unit.PERCENT) && !middle.unit().equals(Unit.PERCENT)
              ? middle.times(width)
              : width)
          .abs();
    }
    return tolerance;
  }

  /** A ratio that is held against a percentage is shown as one. */
  private static Value likePercentage(Value value, Value limit) {
    return limit instanceof Quantity bound && bound.unit().equals(Unit.PERCENT)
        ? Type.PERCENTAGE.adopt(value)
        : value;
  }

  private static Optional<Quantity> inUnitOf(Value value, Value limit) {
    if (limit instanceof Quantity bound) {
      return Optional.of(value instanceof Quantity measured ? bound.in(measured.unit()) : bound);
    }
    return Optional.empty();
  }
}
