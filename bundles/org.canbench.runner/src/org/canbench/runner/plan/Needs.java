package org.canbench.runner.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import org.canbench.device.value.Value;
import org.canbench.installation.BusChoice;
import org.canbench.lang.ast.Call;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.canbench.model.file.Problem;
import org.canbench.runner.engine.Prompts;
import org.canbench.simulation.Fault;

/** Checks that a run has what its tests will call for: answers, and a simulation for faults. */
final class Needs {
  private Needs() {}

  static List<Problem> of(PlannedTest test, RunRequest request, boolean attended) {
    List<Problem> problems = new ArrayList<>();
    for (Call call : new Reach(test).calls()) {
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
}
