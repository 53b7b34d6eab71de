package org.canbench.lang.ide;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expect;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.eclipse.emf.ecore.EObject;

/** Guesses from its place in a statement what a number is to measure. */
final class ExpectedUnit {
  private static final Set<String> TIME_FEATURES = Set.of("duration", "timeout", "period");

  private ExpectedUnit() {}

  static Optional<Unit> of(EObject number) {
    EObject around = number.eContainer();
    if (around == null
        || around instanceof Body
        || around instanceof Binary binary && binary.getOperator().matches("[*/]")) {
      return Optional.empty();
    }
    if (TIME_FEATURES.contains(number.eContainingFeature().getName())
        || around instanceof Expect expectation && expectation.getSpan() == number) {
      return Optional.of(Units.SECOND);
    }
    if (around instanceof Argument argument && argument.eContainer() instanceof Call call) {
      return formalOf(argument, call).flatMap(ExpectedUnit::unitOf);
    }
    // It is assigned to, compared with or added to its neighbour.
    return around.eContents().stream()
        .filter(other -> other != number)
        .filter(other -> other instanceof Expression || other instanceof TypeName)
        .flatMap(other -> unitOf(other).stream())
        .findFirst()
        .or(() -> of(around));
  }

  private static Optional<? extends Named> formalOf(Argument argument, Call call) {
    List<? extends Named> formals =
        Arguments.formalsOf(Syntax.named(call.getCallee()).orElse(null));
    return argument.getName() == null
        ? formals.stream().skip(call.getArguments().indexOf(argument)).findFirst()
        : formals.stream()
            .filter(formal -> argument.getName().equals(formal.getName()))
            .findFirst();
  }

  private static Optional<Unit> unitOf(EObject element) {
    return Types.of(element) instanceof Type.OfQuantity quantity
            && !quantity.unit().equals(Unit.NONE)
        ? Optional.of(quantity.unit())
        : Optional.empty();
  }
}
