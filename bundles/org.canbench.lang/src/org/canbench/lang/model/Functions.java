package org.canbench.lang.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Sampling;
import org.eclipse.xtext.EcoreUtil2;

/** The types that the built-in functions take and give. */
public final class Functions {
  private static final Memo<Expression, Boolean> ONLY_READS =
      new Memo<>(
          expression ->
              EcoreUtil2.eAllOfType(expression, Expression.class).stream()
                  .noneMatch(
                      part ->
                          part instanceof Receive
                              || part instanceof Sampling
                              || part instanceof Call call && of(call).isEmpty()),
          false);

  private Functions() {}

  /** Whether computing it does nothing but read values, so that it can be done again. */
  public static boolean onlyReads(Expression expression) {
    return ONLY_READS.get(expression);
  }

  public static Optional<BuiltinFunction> of(Call call) {
    return Syntax.named(call.getCallee(), Builtin.class)
        .flatMap(
            builtin ->
                Arrays.stream(BuiltinFunction.values())
                    .filter(function -> function.toString().equals(builtin.getName()))
                    .findFirst());
  }

  /** The types wanted, which for some functions follow from the first argument. */
  public static List<Type> parametersOf(BuiltinFunction function, List<Type> given) {
    if (given.size() == 1
        && (given.get(0) instanceof Type.OfList
            || given.get(0) instanceof Type.OfCurve
            || given.get(0) == Type.Simple.UNKNOWN)
        && function.takesList()) {
      return function == BuiltinFunction.SIZE || given.get(0).element() instanceof Type.OfQuantity
          ? given
          : List.of(new Type.OfList(Type.PLAIN));
    }
    Type first =
        given.isEmpty()
                || !(given.get(0) instanceof Type.OfQuantity || given.get(0) == Type.Simple.UNKNOWN)
            ? Type.PLAIN
            : given.get(0);
    Type sample = given.isEmpty() ? Type.Simple.UNKNOWN : given.get(0).element();
    Type curve = new Type.OfCurve(Type.Simple.UNKNOWN);
    return switch (function.shape()) {
      case LIST_AND_TIMES -> {
        Type list = new Type.OfList(sample instanceof Type.OfQuantity ? sample : Type.PLAIN);
        yield given.size() < 3 ? List.of(list, Type.TIME) : List.of(list, Type.TIME, Type.TIME);
      }
      case ONLY_CURVE -> List.of(curve);
      case CURVE_AND_TIME -> List.of(curve, Type.TIME);
      case CURVE_AND_TIMES -> List.of(curve, Type.TIME, Type.TIME);
      case CURVE_AND_LEVELS ->
          List.of(
              curve,
              sample,
              function != BuiltinFunction.SETTLING_TIME
                  ? sample
                  : given.size() == 3 && given.get(2).equals(Type.PERCENTAGE)
                      ? Type.PERCENTAGE
                      : sample.difference());
      case EMPTY -> List.of();
      case ANYTHING -> List.of(Type.Simple.UNKNOWN);
      case LIST -> List.of(new Type.OfList(Type.Simple.UNKNOWN));
      case ONE_QUANTITY -> List.of(first);
      case TWO_ALIKE -> List.of(first, first);
      // Without a step, the result would depend on the unit that the value happens to have.
      case TO_A_STEP ->
          given.size() < 2 && (first.equals(Type.PLAIN) || first == Type.Simple.UNKNOWN)
              ? List.of(first)
              : List.of(
                  first,
                  given.size() == 2 && given.get(1).equals(first.difference())
                      ? given.get(1)
                      : first);
      case ONE_PLAIN -> List.of(Type.PLAIN);
      case TWO_PLAIN -> List.of(Type.PLAIN, Type.PLAIN);
      case MANY_PLAIN -> Collections.nCopies(given.size(), Type.PLAIN);
      case ONLY_BYTES -> List.of(Type.Simple.BYTES);
      case TEXT_AND_PLAIN -> List.of(Type.Simple.TEXT, Type.PLAIN);
      case BYTES_AND_PLAIN -> List.of(Type.Simple.BYTES, Type.PLAIN);
    };
  }

  static Type resultOf(BuiltinFunction function, List<Type> given) {
    if (given.size() == 1 && function.takesList() && function != BuiltinFunction.SIZE) {
      return given.get(0).element();
    }
    Type sample = given.isEmpty() ? Type.Simple.UNKNOWN : given.get(0).element();
    return switch (function) {
      case CURVE, SLICE -> new Type.OfCurve(sample);
      case SAMPLES -> new Type.OfList(sample);
      case VALUE_AT -> sample;
      case RISE_TIME, SETTLING_TIME -> Type.TIME;
      case OVERSHOOT -> Type.PERCENTAGE;
      case ABS, ROUND, FLOOR, CEIL, MIN, MAX, MOD -> parametersOf(function, given).get(0);
      case HEX, CHAR_AT -> Type.Simple.TEXT;
      case VALID -> Type.Simple.BOOLEAN;
      case BYTES -> Type.Simple.BYTES;
      case NOW -> Type.TIME;
      default -> Type.PLAIN;
    };
  }
}
