package org.canbench.runner;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.bench.Bench;
import org.canbench.bench.BenchChecks;
import org.canbench.lang.Language;
import org.canbench.lang.Program;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.NotKnownException;
import org.canbench.lang.eval.Spans;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.canbench.lang.validation.Preflight;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.file.Problem;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.VirtualClock;
import org.eclipse.emf.ecore.EObject;

/** Tests that have passed every check which needs no bus. Only a plan can be run. */
public final class RunPlan {
  private final List<PlannedTest> tests = new ArrayList<>();
  private final Set<Problem> problems = new LinkedHashSet<>();

  private RunPlan() {}

  public static RunPlan prepare(
      Language language, Map<String, Behaviour> behaviours, RunRequest request)
      throws BadInputException {
    RunPlan plan = new RunPlan();
    List<Program> programs = new ArrayList<>();
    for (Path file : SourceFinder.find(request.paths(), Set.of("seq"))) {
      try {
        Program program = language.load(file);
        programs.add(program);
        plan.problems.addAll(program.problems());
      } catch (IOException e) {
        throw BadInputException.unreadable(file, e);
      }
    }
    plan.refuseErrors();
    List<TestDecl> chosen = choose(programs, request);
    for (Program program : programs) {
      Bench bench = program.bench().map(Bench::of).orElse(Bench.EMPTY);
      program
          .bench()
          .ifPresent(
              declaration ->
                  plan.attempt(
                      declaration,
                      "",
                      () -> SimulatedBench.of(bench, behaviours, new VirtualClock())));
      program.tests().stream()
          .filter(chosen::contains)
          .forEach(test -> plan.add(program, test, bench, request.settings()));
    }
    plan.refuseErrors();
    // A faulty network may be the very thing under test, so these do not stop the run.
    plan.tests.stream()
        .map(PlannedTest::bench)
        .distinct()
        .flatMap(bench -> BenchChecks.of(bench).stream())
        .forEach(
            problem ->
                plan.problems.add(
                    new Problem(
                        problem.location(),
                        problem.length(),
                        Problem.Severity.WARNING,
                        problem.message())));
    return plan;
  }

  private static List<TestDecl> choose(List<Program> programs, RunRequest request)
      throws BadInputException {
    List<TestDecl> all = programs.stream().flatMap(program -> program.tests().stream()).toList();
    if (all.isEmpty()) {
      throw BadInputException.plain(
          "there is no test in "
              + programs.stream().map(Program::name).collect(Collectors.joining(", ")));
    }
    requireKnown(
        request.titles(), all.stream().map(TestDecl::getTitle).toList(), "there is no test");
    List<TestDecl> chosen =
        all.stream()
            .filter(
                test -> request.titles().isEmpty() || request.titles().contains(test.getTitle()))
            .toList();
    requireKnown(
        request.settings().keySet(),
        chosen.stream()
            .flatMap(test -> test.getParameters().stream())
            .map(Parameter::getName)
            .distinct()
            .toList(),
        "no test has the parameter");
    return chosen;
  }

  private static void requireKnown(Collection<String> asked, List<String> known, String complaint)
      throws BadInputException {
    for (String name : asked) {
      if (!known.contains(name)) {
        throw BadInputException.plain(
            complaint
                + " '"
                + name
                + "'"
                + (known.isEmpty() ? "" : "; there are: " + String.join(", ", known)));
      }
    }
  }

  private void add(Program program, TestDecl test, Bench bench, Map<String, String> settings) {
    Map<Parameter, Value> arguments = new HashMap<>();
    Evaluator evaluator =
        Constants.evaluator()
            .with(expression -> Syntax.named(expression, Parameter.class).map(arguments::get));
    for (Parameter parameter : test.getParameters()) {
      String text = settings.get(parameter.getName());
      attempt(
          parameter,
          text == null ? "" : parameter.getName() + "=" + text + ": ",
          () -> {
            if (text == null && parameter.getValue() == null) {
              throw new ValueException(
                  parameter.getName()
                      + " has no default; give it with --set "
                      + parameter.getName()
                      + "=VALUE");
            }
            arguments.put(
                parameter,
                Spans.admit(
                    parameter,
                    text == null
                        ? evaluator.evaluate(parameter.getValue())
                        : SettingText.parse(text, Types.of(parameter)),
                    evaluator));
          });
      if (!arguments.containsKey(parameter)) {
        return;
      }
    }
    problems.addAll(Preflight.check(test, arguments));
    tests.add(new PlannedTest(program.name(), test, Map.copyOf(arguments), bench));
  }

  private void attempt(EObject place, String prefix, Runnable step) {
    try {
      step.run();
    } catch (ValueException e) {
      problems.add(Problem.error(Syntax.locationOf(place), prefix + e.getMessage()));
    } catch (NotKnownException e) {
      problems.add(Problem.error(Syntax.locationOf(place), "this must be known before the run"));
    }
  }

  private void refuseErrors() throws BadInputException {
    if (problems.stream().anyMatch(Problem::isError)) {
      throw BadInputException.of(problems);
    }
  }

  public List<PlannedTest> tests() {
    return List.copyOf(tests);
  }

  public List<Problem> warnings() {
    return List.copyOf(problems);
  }
}
