package org.canbench.runner.plan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.canbench.commissioning.FirmwareImage;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BusChoice;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Problem;
import org.canbench.runner.engine.Prompts;
import org.canbench.runner.engine.UnitSerial;
import org.canbench.simulation.Fault;

/**
 * Checks that a run has what its tests will call for: answers, CAN FD, and a simulation for faults.
 */
final class Needs {
  private Needs() {}

  static List<Problem> of(PlannedTest test, RunRequest request, boolean attended) {
    List<Problem> problems = new ArrayList<>();
    for (Call call : new Reach(test).calls()) {
      BenchCommand.of(call)
          .flatMap(
              command ->
                  command == BenchCommand.SEND_FD_FRAME
                      ? lackOfFd(call, test.bench(), request)
                      : complaint(command, call, request, attended))
          .ifPresent(message -> problems.add(Problem.error(Syntax.locationOf(call), message)));
    }
    return problems;
  }

  /**
   * For a run that nobody gives a serial number: a test that reads it must set it, or look first.
   */
  static List<Problem> ofUnit(List<PlannedTest> tests) {
    List<Problem> problems =
        callsOf(BenchCommand.UNIT_SERIAL, tests)
            .map(call -> Problem.error(Syntax.locationOf(call), UnitSerial.MISSING))
            .toList();
    return problems.isEmpty()
            || Stream.of(BenchCommand.SET_UNIT_SERIAL, BenchCommand.HAS_UNIT_SERIAL)
                .anyMatch(command -> callsOf(command, tests).findAny().isPresent())
        ? List.of()
        : problems;
  }

  static boolean concernUnit(List<PlannedTest> tests) {
    return Stream.of(BenchCommand.UNIT_SERIAL, BenchCommand.SET_UNIT_SERIAL)
        .anyMatch(command -> callsOf(command, tests).findAny().isPresent());
  }

  /** The cases of one test share their code. */
  private static Stream<Call> callsOf(BenchCommand command, List<PlannedTest> tests) {
    Set<TestDecl> seen = new HashSet<>();
    return tests.stream()
        .filter(test -> seen.add(test.declaration()))
        .flatMap(test -> new Reach(test).calls().stream())
        .filter(call -> BenchCommand.of(call).equals(Optional.of(command)));
  }

  /** Where the call names neither a bus nor a node, it could mean any bus of the bench. */
  private static Optional<String> lackOfFd(Call call, Bench bench, RunRequest request) {
    Expression place = call.getArguments().get(0).getValue();
    Optional<String> named =
        Syntax.named(place, BusDecl.class)
            .or(() -> Syntax.named(place, NodeDecl.class).map(NodeDecl::getBus))
            .map(BusDecl::getName);
    List<Bus> meant =
        bench.buses().stream().filter(bus -> named.map(bus.name()::equals).orElse(true)).toList();
    return meant.stream().anyMatch(request.buses()::isFd)
        ? Optional.empty()
        : meant.stream().findFirst().map(Bus::fdRefusal);
  }

  private static Optional<String> unreadableImage(Call call, String name) {
    try {
      FirmwareImage.read(CommandArguments.fileBeside(call, name));
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("cannot read \"" + name + "\": " + FileErrors.reason(e));
    } catch (ValueException e) {
      return Optional.of(e.getMessage());
    }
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
    if (command == BenchCommand.FIRMWARE_DOWNLOAD) {
      return constant.apply(1).flatMap(name -> unreadableImage(call, name));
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
