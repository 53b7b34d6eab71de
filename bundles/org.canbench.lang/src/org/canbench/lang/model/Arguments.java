package org.canbench.lang.model;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.MatchOption;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.eval.Evaluator;

/** Matches the arguments of a call with parameters or fields. */
public final class Arguments {
  private static final Memo<Expression, Map<Named, Expression>> GIVEN =
      new Memo<>(Arguments::match, Map.of());

  private Arguments() {}

  /** The parameters of a procedure, or the fields of a frame or block that a caller may give. */
  public static List<Named> formalsOf(Named callee) {
    if (callee instanceof Procedure procedure) {
      return List.copyOf(procedure.getParameters());
    }
    if (callee instanceof LayoutDecl layout) {
      return layout.getFields().stream()
          .filter(field -> Syntax.first(field.getOptions(), MatchOption.class).isEmpty())
          .map(Named.class::cast)
          .toList();
    }
    return List.of();
  }

  /** After send and receive, the brackets may be left out. */
  public static Expression calleeOf(Expression expression) {
    return expression instanceof Call call ? call.getCallee() : expression;
  }

  public static Optional<Named> formalOf(Argument argument) {
    Call call = (Call) argument.eContainer();
    List<Named> formals = formalsOf(Syntax.named(call.getCallee()).orElse(null));
    if (argument.getName() != null) {
      return formals.stream()
          .filter(formal -> argument.getName().equals(formal.getName()))
          .findFirst();
    }
    int position = call.getArguments().indexOf(argument);
    return position < formals.size() ? Optional.of(formals.get(position)) : Optional.empty();
  }

  /** The given arguments, in the order of writing. */
  public static Map<Named, Expression> of(Expression call) {
    return GIVEN.get(call);
  }

  /** The same for the member that stands in for the callee on some node. */
  public static Map<Named, Expression> of(Call call, Named callee) {
    if (Syntax.named(call.getCallee()).equals(Optional.of(callee))) {
      return of(call);
    }
    Map<Named, Expression> given = new LinkedHashMap<>();
    of(call)
        .forEach(
            (named, value) ->
                formalsOf(callee).stream()
                    .filter(formal -> formal.getName().equals(named.getName()))
                    .forEach(formal -> given.put(formal, value)));
    return given;
  }

  private static Map<Named, Expression> match(Expression call) {
    Map<Named, Expression> given = new LinkedHashMap<>();
    for (Argument argument : Syntax.all(call.eContents(), Argument.class)) {
      formalOf(argument).ifPresent(formal -> given.put(formal, argument.getValue()));
    }
    return Collections.unmodifiableMap(given);
  }

  /** The values of the given arguments, by the names of their parameters or fields. */
  public static Map<String, Value> values(Expression call, Evaluator evaluator) {
    Map<String, Value> values = new HashMap<>();
    of(call)
        .forEach((formal, argument) -> values.put(formal.getName(), evaluator.evaluate(argument)));
    return values;
  }
}
