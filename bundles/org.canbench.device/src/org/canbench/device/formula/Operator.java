package org.canbench.device.formula;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/** The binary operators. */
public enum Operator {
  OR("or"),
  AND("and"),
  EQUAL("=="),
  UNEQUAL("!="),
  BELOW("<"),
  AT_MOST("<="),
  ABOVE(">"),
  AT_LEAST(">="),
  PLUS("+"),
  MINUS("-"),
  TIMES("*"),
  PER("/");

  private static final Map<String, Operator> BY_SIGN =
      Arrays.stream(values()).collect(Collectors.toMap(Operator::toString, operator -> operator));

  private final String sign;

  Operator(String sign) {
    this.sign = sign;
  }

  public static Operator withSign(String sign) {
    return BY_SIGN.get(sign);
  }

  public boolean compares() {
    return compareTo(EQUAL) >= 0 && compareTo(AT_LEAST) <= 0;
  }

  /** An invalid operand makes the result invalid, except that a text can show it. */
  public Value apply(Value left, Value right) {
    if (this == PLUS && left instanceof Value.Text text) {
      return join(text, right);
    }
    if (left instanceof Value.Invalid || right instanceof Value.Invalid) {
      return left instanceof Value.Invalid ? left : right;
    }
    if (left instanceof Curve curve && compareTo(PLUS) >= 0) {
      return curve.map(sample -> apply(sample, right).quantity());
    } else if (right instanceof Curve curve && this == TIMES) {
      return curve.map(sample -> apply(left, sample).quantity());
    }
    return switch (this) {
      case OR -> new Value.Flag(left.isTrue() || right.isTrue());
      case AND -> new Value.Flag(left.isTrue() && right.isTrue());
      case EQUAL -> new Value.Flag(left.sameAs(right));
      case UNEQUAL -> new Value.Flag(!left.sameAs(right));
      case BELOW -> new Value.Flag(left.quantity().compareTo(right.quantity()) < 0);
      case AT_MOST -> new Value.Flag(left.quantity().compareTo(right.quantity()) <= 0);
      case ABOVE -> new Value.Flag(left.quantity().compareTo(right.quantity()) > 0);
      case AT_LEAST -> new Value.Flag(left.quantity().compareTo(right.quantity()) >= 0);
      case PLUS -> add(left, right);
      case MINUS -> subtract(left.quantity(), right.quantity());
      case TIMES -> left.quantity().times(right.quantity());
      case PER -> left.quantity().per(right.quantity());
    };
  }

  private static Value add(Value left, Value right) {
    if (left instanceof Value.Bytes bytes) {
      return new Value.Bytes(join(new Value.Text(bytes.hex() + " "), right).toString().strip());
    }
    return left instanceof Value.Items
        ? new Value.Items(Stream.concat(left.items().stream(), right.items().stream()).toList())
        : left.quantity().plus(right.quantity());
  }

  private static Quantity subtract(Quantity left, Quantity right) {
    return new Quantity(
        left.minus(right).amount(),
        left.unit().isLike(right.unit()) ? left.unit().difference() : left.unit());
  }

  private static Value join(Value.Text text, Value more) {
    String joined = text.text() + more;
    if (joined.length() > 1_000_000) {
      throw new ValueException("a text may have a million characters at most");
    }
    return new Value.Text(joined);
  }

  @Override
  public String toString() {
    return sign;
  }
}
