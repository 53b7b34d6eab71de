package org.canbench.runner;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.canbench.model.file.Problem;
import org.canbench.simulation.Fault;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;

/** Checks that a run has what its tests will call for: answers, and a simulation for faults. */
final class Needs {
  private Needs() {}

  static List<Problem> of(PlannedTest test, RunRequest request, boolean attended) {
    List<Problem> problems = new ArrayList<>();
    for (Call call : callsOf(test)) {
      BenchCommand.of(call)
          .flatMap(command -> complaint(command, call, request, attended))
          .ifPresent(message -> problems.add(Problem.error(Syntax.locationOf(call), message)));
    }
    return problems;
  }

  private static Optional<String> complaint(
      BenchCommand command, Call call, RunRequest request, boolean attended) {
    IntFunction<Optional<String>> constant =
        position -> Constants.of(call.getArguments().get(position).getValue()).map(Value::toString);
    if (command.asksOperator()) {
      return constant
          .apply(0)
          .map(
              name ->
                  request.answers().containsKey(name)
                      ? Prompts.objection(request.answers().get(name), Types.of(call))
                          .replaceFirst(
                              "^(?=.)", Matcher.quoteReplacement("the answer to '" + name + "': "))
                      : attended ? "" : Prompts.missing(name))
          .filter(text -> !text.isEmpty());
    }
    if (command != BenchCommand.INJECT) {
      return Optional.empty();
    }
    try {
      constant.apply(1).ifPresent(Fault::parse);
      return Optional.of("faults can be injected only into a simulation")
          .filter(any -> request.buses().mode() == BusChoice.Mode.LIVE);
    } catch (IllegalArgumentException e) {
      return Optional.of(e.getMessage());
    }
  }

  /** Those of the test, its fixtures, and all procedures that these can reach. */
  private static List<Call> callsOf(PlannedTest test) {
    List<EObject> reached = new ArrayList<>(List.of(test.declaration()));
    Stream.of(true, false).forEach(before -> test.fixture(before).ifPresent(reached::add));
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < reached.size(); i++) {
      for (Call call : EcoreUtil2.getAllContentsOfType(reached.get(i), Call.class)) {
        calls.add(call);
        Syntax.named(call.getCallee(), Procedure.class)
            .filter(procedure -> !reached.contains(procedure))
            .ifPresent(reached::add);
      }
    }
    return calls;
  }
}
