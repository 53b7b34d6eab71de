package org.canbench.lang.validation;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.DefaultOption;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.SimulatedFrame;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.BuiltinWords;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Options;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.SimulatorCall;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.Spelling;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.validation.Check;

/** Calls of procedures and functions, and the fields given to send and receive. */
public class CallRules extends Rules {
  @Check
  public void callableIsCalled(Expression expression) {
    Named named = Syntax.named(expression).orElse(null);
    boolean callable =
        named instanceof Procedure
            || named instanceof Builtin && BuiltinWords.of(expression).isEmpty();
    if (callable
        && !Presence.asksAbout(expression)
        && expression.eContainingFeature() != AstPackage.Literals.CALL__CALLEE) {
      error(
          named.getName() + " must be called with brackets: " + named.getName() + "()", expression);
    }
  }

  @Check
  public void callFits(Call call) {
    Named callee = Syntax.named(call.getCallee()).orElse(null);
    Optional<BuiltinFunction> function = Functions.of(call);
    if (function.isPresent()) {
      functionFits(call, function.get());
    } else if (BenchCommand.of(call).isPresent()) {
      return;
    } else if (callee instanceof Procedure procedure) {
      argumentsFit(call, callee, true);
      if (procedure.getResult() == null && !(call.eContainer() instanceof Invocation)) {
        error(callee.getName() + " returns nothing", call);
      }
    } else if (callee instanceof LayoutDecl) {
      argumentsFit(call, callee, !(call.eContainer() instanceof Receive));
      if (!(call.eContainer() instanceof Send || call.eContainer() instanceof SimulatedFrame)
          && call.eContainingFeature() != AstPackage.Literals.RECEIVE__FRAME) {
        error("write 'send' or 'receive' before " + callee.getName(), call);
      }
    } else if (Types.of(call.getCallee()) != Type.Simple.UNKNOWN) {
      error(Syntax.textOf(call.getCallee()) + " is no procedure", call.getCallee());
    }
  }

  @Check
  public void sendHasItsFields(Send send) {
    Syntax.named(send.getCall(), LayoutDecl.class)
        .filter(
            layout ->
                !(layout instanceof FrameDecl message)
                    || (SimulatorCall.existAt(send) ? message.isIncoming() : message.isOutgoing()))
        .ifPresent(layout -> requireGiven(send, layout, Arguments.formalsOf(layout), Set.of()));
  }

  /** To a function of plain numbers, a percentage is a ratio like any other. */
  private boolean argumentFits(
      BuiltinFunction function, List<Expression> given, List<Type> wanted, int position) {
    boolean alike =
        function.shape() == BuiltinFunction.Shape.TWO_ALIKE
            || function.shape() == BuiltinFunction.Shape.TO_A_STEP;
    if (alike && position == 1) {
      warnOfMixedPercentages(given.get(0), given.get(1));
    }
    return expectKind(given.get(position), wanted.get(position), function.toString());
  }

  private void functionFits(Call call, BuiltinFunction function) {
    List<Expression> given = call.getArguments().stream().map(Argument::getValue).toList();
    List<Type> wanted = Functions.parametersOf(function, given.stream().map(Types::of).toList());
    if (wanted.size() != given.size()
        || call.getArguments().stream().anyMatch(argument -> argument.getName() != null)) {
      error(
          function
              + " takes "
              + wanted.size()
              + (wanted.size() == 1 ? " argument" : " arguments")
              + ", without names",
          call);
    } else if (IntStream.range(0, given.size())
            .allMatch(i -> argumentFits(function, given, wanted, i))
        && given.stream().allMatch(argument -> Constants.of(argument).isPresent())) {
      attempt(call, () -> Constants.evaluator().evaluate(call));
    }
  }

  private void argumentsFit(Call call, Named callee, boolean complete) {
    List<Named> formals = Arguments.formalsOf(callee);
    Set<Named> given = new HashSet<>();
    for (Argument argument : call.getArguments()) {
      Named formal = Arguments.formalOf(argument).orElse(null);
      if (formal == null) {
        error(
            argument.getName() == null
                ? "too many arguments: " + callee.getName() + " takes " + formals.size()
                : callee.getName()
                    + " has no '"
                    + argument.getName()
                    + "'"
                    + Spelling.hint(
                        argument.getName(), formals.stream().map(Named::getName).toList()),
            argument);
        return;
      }
      if (!given.add(formal)) {
        error(formal.getName() + " is given twice", argument);
      } else if (expect(argument.getValue(), Types.of(formal), formal.getName())) {
        Constants.of(argument.getValue())
            .ifPresent(
                value -> attempt(argument.getValue(), () -> Admission.ofArgument(formal, value)));
      }
    }
    if (complete) {
      requireGiven(call, callee, formals, given);
    }
  }

  private void requireGiven(EObject place, Named callee, List<Named> formals, Set<Named> given) {
    for (Named formal : formals) {
      boolean optional =
          formal instanceof FieldDecl field
              ? Options.of(field).has(DefaultOption.class)
              : ((Parameter) formal).getValue() != null;
      if (!optional && !given.contains(formal)) {
        error(callee.getName() + " needs a value for " + formal.getName(), place);
      }
    }
  }
}
