package org.canbench.lang.model;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.MatchOption;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.value.Value;

/** Matches the arguments of a call with parameters or fields. */
public final class Arguments {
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
    Map<Named, Expression> given = new LinkedHashMap<>();
    for (Argument argument : Syntax.all(call.eContents(), Argument.class)) {
      formalOf(argument).ifPresent(formal -> given.put(formal, argument.getValue()));
    }
    return given;
  }

  public static Map<Named, Value> values(Expression call, Evaluator evaluator) {
    Map<Named, Value> values = new HashMap<>();
    of(call).forEach((formal, argument) -> values.put(formal, evaluator.evaluate(argument)));
    return values;
  }
}
