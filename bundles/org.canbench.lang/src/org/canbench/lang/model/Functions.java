package org.canbench.lang.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;

/** The types that the built-in functions take and give. */
public final class Functions {
  private Functions() {}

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
        && (given.get(0) instanceof Type.OfList || given.get(0) == Type.Simple.UNKNOWN)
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
    return switch (function.shape()) {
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
    return switch (function) {
      case ABS, ROUND, FLOOR, CEIL, MIN, MAX, MOD -> parametersOf(function, given).get(0);
      case HEX, CHAR_AT -> Type.Simple.TEXT;
      case VALID -> Type.Simple.BOOLEAN;
      case BYTES -> Type.Simple.BYTES;
      case NOW -> Type.TIME;
      default -> Type.PLAIN;
    };
  }
}
