package org.canbench.lang.model;

import org.canbench.device.formula.Operator;
import org.canbench.lang.ast.Binary;

/** The types that the binary operators take and give. */
public final class Operators {
  private Operators() {}

  public static Operator of(Binary binary) {
    return Operator.withSign(binary.getOperator());
  }

  public static boolean accepts(Operator operator, Type left, Type right) {
    if (left == Type.Simple.UNKNOWN || right == Type.Simple.UNKNOWN) {
      return true;
    }
    if (left instanceof Type.OfCurve || right instanceof Type.OfCurve && left != Type.Simple.TEXT) {
      return scalesCurve(operator, left, right);
    }
    boolean numbers = left instanceof Type.OfQuantity && right instanceof Type.OfQuantity;
    return switch (operator) {
      case OR, AND -> left == Type.Simple.BOOLEAN && right == Type.Simple.BOOLEAN;
      case EQUAL, UNEQUAL ->
          left != Type.Simple.NOTHING && !(left instanceof Type.OfFields) && left.accepts(right);
      case TIMES, PER -> numbers;
      case PLUS ->
          left == Type.Simple.TEXT && right != Type.Simple.NOTHING
              || (left instanceof Type.OfList || left == Type.Simple.BYTES) && left.accepts(right)
              || numbers && left.difference().accepts(right);
      case MINUS -> numbers && (left.accepts(right) || left.difference().accepts(right));
      default -> numbers && left.accepts(right);
    };
  }

  private static boolean scalesCurve(Operator operator, Type left, Type right) {
    return left instanceof Type.OfCurve
        ? operator.compareTo(Operator.PLUS) >= 0
            && right instanceof Type.OfQuantity
            && accepts(operator, left.element(), right)
        : operator == Operator.TIMES && left instanceof Type.OfQuantity;
  }

  static Type resultOf(Operator operator, Type left, Type right) {
    if (operator == Operator.OR || operator == Operator.AND || operator.compares()) {
      return Type.Simple.BOOLEAN;
    }
    if (operator == Operator.PLUS
        && (left == Type.Simple.TEXT || left == Type.Simple.BYTES || left instanceof Type.OfList)) {
      return left;
    }
    if (accepts(operator, left, right)
        && (left instanceof Type.OfCurve || right instanceof Type.OfCurve)) {
      return new Type.OfCurve(
          left instanceof Type.OfCurve
              ? resultOf(operator, left.element(), right)
              : resultOf(operator, left, right.element()));
    }
    if (accepts(operator, left, right)
        && left instanceof Type.OfQuantity a
        && right instanceof Type.OfQuantity b) {
      return switch (operator) {
        case TIMES -> new Type.OfQuantity(a.unit().times(b.unit()));
        case PER -> new Type.OfQuantity(a.unit().per(b.unit()));
        case MINUS -> left.accepts(right) ? left.difference() : left;
        default -> left;
      };
    }
    return Type.Simple.UNKNOWN;
  }
}
