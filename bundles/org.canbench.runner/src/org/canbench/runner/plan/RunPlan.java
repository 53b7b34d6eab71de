package org.canbench.runner.plan;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.device.check.BenchChecks;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.installation.SourceFinder;
import org.canbench.lang.Language;
import org.canbench.lang.Program;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.SettingText;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.validation.Cases;
import org.canbench.lang.validation.Preflight;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.runner.engine.UnitSerial;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.VirtualClock;
import org.eclipse.emf.ecore.EObject;

/** Tests that have passed every check which needs no bus. Only a plan can be run. */
public final class RunPlan {
  private final List<PlannedTest> tests = new ArrayList<>();
  private final Set<Problem> problems = new LinkedHashSet<>();

  private final Map<String, String> hashes = new TreeMap<>();
  private final RunRequest request;

  private RunPlan(RunRequest request) {
    this.request = request;
  }

  /** {@code attended} says whether an operator is there to answer questions. */
  public static RunPlan prepare(
      Language language, Map<String, Behaviour> behaviours, RunRequest request, boolean attended)
      throws BadInputException {
    RunPlan plan = new RunPlan(request);
    String objection = request.unit().map(UnitSerial::objection).orElse("");
    if (!objection.isEmpty()) {
      throw BadInputException.plain(objection);
    }
    List<Program> programs = new ArrayList<>();
    for (Path file : SourceFinder.find(request.paths(), Set.of("seq"))) {
      try {
        Program program = language.load(file);
        programs.add(program);
        plan.problems.addAll(program.problems());
        for (Path source : program.files().stream().filter(Files::isRegularFile).toList()) {
          plan.hashes.put(
              Location.nameOf(source),
              Hashing.sha256().hashBytes(Files.readAllBytes(source)).toString());
        }
      } catch (IOException e) {
        throw BadInputException.unreadable(file, e);
      }
    }
    plan.refuseErrors();
    Map<TestDecl, List<Cases.Case>> cases = new LinkedHashMap<>();
    programs.forEach(
        program ->
            program.tests().forEach(test -> cases.put(test, Cases.of(test, plan.problems::add))));
    plan.refuseErrors();
    choose(programs, cases, request);
    for (Program program : programs) {
      Bench bench = program.bench().orElse(Bench.EMPTY);
      program
          .benchDeclaration()
          .ifPresent(
              declaration ->
                  plan.attempt(
                      declaration,
                      "",
                      () -> SimulatedBench.of(bench, behaviours, new VirtualClock())));
      program.tests().stream()
          .filter(cases::containsKey)
          .forEach(test -> cases.get(test).forEach(row -> plan.add(program, test, row, bench)));
    }
    plan.tests.forEach(test -> plan.problems.addAll(Needs.of(test, request, attended)));
    if (request.unit().isEmpty() && !attended) {
      plan.problems.addAll(Needs.ofUnit(plan.tests));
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

  /** Takes out the tests and cases that are not wanted. */
  private static void choose(
      List<Program> programs, Map<TestDecl, List<Cases.Case>> cases, RunRequest request)
      throws BadInputException {
    List<TestDecl> all = List.copyOf(cases.keySet());
    if (all.isEmpty()) {
      throw BadInputException.plain(
          "there is no test in "
              + programs.stream().map(Program::name).collect(Collectors.joining(", ")));
    }
    requireKnown(
        request.titles(),
        all.stream()
            .flatMap(
                test ->
                    Stream.concat(
                        Stream.of(test.getTitle()),
                        cases.get(test).stream().map(row -> PlannedTest.titleOf(test, row.name()))))
            .distinct()
            .toList(),
        "there is no test");
    requireKnown(
        request.tags().stream().filter(tag -> !tag.startsWith("!")).toList(),
        all.stream().flatMap(test -> test.getTags().stream()).distinct().toList(),
        "no test has the tag");
    cases.replaceAll(
        (test, rows) ->
            rows.stream()
                .filter(
                    row ->
                        request.wants(test)
                            && (request.titles().isEmpty()
                                || request.titles().contains(test.getTitle())
                                || request
                                    .titles()
                                    .contains(PlannedTest.titleOf(test, row.name()))))
                .toList());
    cases.values().removeIf(List::isEmpty);
    if (cases.isEmpty()) {
      throw BadInputException.plain("the tags and titles leave no test to run");
    }
    requireKnown(
        request.settings().keySet(),
        cases.keySet().stream()
            .flatMap(test -> test.getParameters().stream())
            .map(Parameter::getName)
            .distinct()
            .toList(),
        "no test has the parameter");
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

  /** A setting counts before a cell of the table, and that before the default. */
  private void add(Program program, TestDecl test, Cases.Case row, Bench bench) {
    Map<Parameter, Value> arguments = new HashMap<>();
    Evaluator evaluator =
        Constants.evaluator()
            .with(expression -> Syntax.named(expression, Parameter.class).map(arguments::get));
    for (Parameter parameter : test.getParameters()) {
      String text = request.settings().get(parameter.getName());
      attempt(
          parameter,
          text == null ? "" : parameter.getName() + "=" + text + ": ",
          () -> {
            if (text == null
                && parameter.getValue() == null
                && !row.values().containsKey(parameter)) {
              throw new ValueException(
                  parameter.getName()
                      + " has no default; give it with --set "
                      + parameter.getName()
                      + "=VALUE");
            }
            arguments.put(
                parameter,
                evaluator.admit(
                    parameter,
                    text != null
                        ? SettingText.parse(text, parameter)
                        : row.values().containsKey(parameter)
                            ? row.values().get(parameter)
                            : evaluator.evaluate(parameter.getValue())));
          });
      if (!arguments.containsKey(parameter)) {
        return;
      }
    }
    problems.addAll(Preflight.check(test, arguments));
    tests.add(new PlannedTest(program.name(), test, row.name(), Map.copyOf(arguments), bench));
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

  /** Takes the real nodes that the tests use, or throws if another run holds one. */
  public void claimNodes(Claims claims, ConnectionSource connector, Consumer<String> warnings)
      throws Claims.TakenException {
    Map<Bench, Set<Node>> used = new IdentityHashMap<>();
    for (PlannedTest test : tests) {
      used.computeIfAbsent(test.bench(), bench -> new HashSet<>()).addAll(new Reach(test).nodes());
    }
    for (Map.Entry<Bench, Set<Node>> nodes : used.entrySet()) {
      claims.take(connector, nodes.getKey(), nodes.getValue(), warnings);
    }
  }

  /** The serial number that the run was given. */
  public Optional<String> unit() {
    return request.unit().map(String::strip);
  }

  /** Whether the run has a serial number, or its tests may come to one. */
  public boolean isForUnit() {
    return request.unit().isPresent() || Needs.concernUnit(tests);
  }

  public Map<String, String> answers() {
    return request.answers();
  }

  /** The SHA-256 of each of the user's files, by its name. */
  public Map<String, String> hashes() {
    return Collections.unmodifiableMap(hashes);
  }

  public List<Problem> warnings() {
    return List.copyOf(problems);
  }
}
