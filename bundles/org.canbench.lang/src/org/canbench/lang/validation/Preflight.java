package org.canbench.lang.validation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.canbench.device.formula.Operator;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Background;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Branch;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.Expect;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Fail;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.MapPdo;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parallel;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.ast.Recording;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.PdoStatements;
import org.canbench.lang.eval.SweepPoints;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Operators;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.file.Problem;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;

/**
 * Follows a test's parameters through its procedures and sweeps without running it, and finds the
 * values that a device would be refused. What depends on a reading is left to the run.
 */
public final class Preflight {
  private static final int STATEMENT_BUDGET = 20_000;
  private static final int DEEPEST_CALL = 20;
  private static final int POINTS_TRIED = 200;
  private static final long MOST_NESTED_POINTS = 10_000_000;

  private static final Memo<EObject, Boolean> HAS_RETURN =
      new Memo<>(node -> !EcoreUtil2.getAllContentsOfType(node, Return.class).isEmpty(), true);

  private static final Memo<EObject, List<Expression>> TRIED_PARTS =
      new Memo<>(
          node ->
              Syntax.all(node.eContents(), Expression.class).stream()
                  .filter(Preflight::isTried)
                  .toList(),
          List.of());

  private final TestDecl test;
  private final Map<EObject, Problem> problems = new LinkedHashMap<>();
  private final Deque<Call> calls = new ArrayDeque<>();
  private final Set<Map.Entry<Call, Map<Named, Value>>> followed = new HashSet<>();
  private int budget = STATEMENT_BUDGET;
  private long nestedPoints = 1;

  private Preflight(TestDecl test) {
    this.test = test;
  }

  /** The test must have no errors. Parameters that are not given take their defaults. */
  public static List<Problem> check(TestDecl test, Map<Parameter, Value> given) {
    Preflight preflight = new Preflight(test);
    Syntax.all(test.eContainer().eContents(), Fixture.class)
        .forEach(fixture -> preflight.walk(fixture.getBody(), new HashMap<>()));
    preflight.enter(
        test.getParameters(), new HashMap<>(given), Set.copyOf(given.keySet()), test.getBody());
    return List.copyOf(preflight.problems.values());
  }

  private static Evaluator evaluator(Map<Named, Value> known) {
    return Constants.evaluator()
        .with(
            expression ->
                Presence.of(expression).isPresent()
                    ? Optional.of(Presence.answer((Call) expression, evaluator(known)))
                    : Syntax.named(expression).map(known::get));
  }

  private void enter(
      List<Parameter> parameters, Map<Named, Value> known, Set<Named> given, Body body) {
    for (Parameter parameter : parameters) {
      if (!given.contains(parameter) && parameter.getValue() != null) {
        value(parameter.getValue(), known).ifPresent(value -> known.put(parameter, value));
      }
      Optional.ofNullable(known.remove(parameter))
          .flatMap(value -> attempt(parameter, () -> evaluator(known).admit(parameter, value)))
          .ifPresent(value -> known.put(parameter, value));
    }
    walk(body, known);
  }

  /** Returns false where it is not certain that the run gets past the node. */
  private boolean walk(EObject node, Map<Named, Value> known) {
    if (node == null) {
      return true;
    }
    if (budget-- <= 0) {
      return false;
    }
    if (node instanceof Body body) {
      return body.getStatements().stream().allMatch(statement -> walk(statement, known));
    }
    TRIED_PARTS.get(node).forEach(expression -> followCalls(expression, known));
    if (node instanceof Variable variable && !variable.isMutable()) {
      known.remove(variable);
      value(variable.getValue(), known).ifPresent(value -> known.put(variable, value));
    } else if (node instanceof Assignment assignment) {
      value(assignment.getValue(), known)
          .ifPresent(
              value ->
                  check(
                      assignment.getValue(),
                      () ->
                          Admission.ofAssignment(assignment.getTarget(), value, evaluator(known))));
    } else if (node instanceof Expect expectation) {
      walk(expectation.getBody(), known);
    } else if (node instanceof Parallel parallel) {
      // Every branch begins, whatever becomes of the others.
      return parallel.getBody().getStatements().stream()
          .map(branch -> walk(branch, known))
          .reduce(true, Boolean::logicalAnd);
    } else if (node instanceof Branch branch) {
      return walk(branch.getBody(), known);
    } else if (node instanceof Background background) {
      check(background, () -> TaskStatements.periodOf(background.getPeriod(), evaluator(known)));
      walk(background.getBody(), known);
    } else if (node instanceof Produce produce) {
      check(produce, () -> TaskStatements.admit(produce, evaluator(known)));
    } else if (node instanceof Recording recording) {
      recording.getTracks().forEach(track -> followCalls(track.getSource(), known));
      return walk(recording.getBody(), known);
    } else if (node instanceof Wait wait) {
      check(wait.getDuration(), () -> evaluator(known).quantity(wait.getDuration()).toDuration());
    } else if (node instanceof MapPdo map) {
      check(map, () -> PdoStatements.wishOf(map, evaluator(known)));
    } else if (node instanceof Sweep sweep) {
      return sweep(sweep, known);
    } else if (node instanceof If choice) {
      return value(choice.getCondition(), known)
          .map(taken -> walk(taken.isTrue() ? choice.getThen() : choice.getOtherwise(), known))
          .orElseGet(() -> !mayLeave(node));
    } else if (node instanceof CheckStatement check && check.isRequired()) {
      return value(check.getCondition(), known).map(Value::isTrue).orElse(true);
    }
    return !mayLeave(node);
  }

  private static boolean mayLeave(EObject node) {
    return node instanceof Return || node instanceof Fail || HAS_RETURN.get(node);
  }

  private boolean sweep(Sweep sweep, Map<Named, Value> known) {
    known.remove(sweep.getVariable());
    List<Value> points =
        attempt(sweep.getVariable(), () -> SweepPoints.of(sweep, evaluator(known)))
            .orElse(List.of());
    if (points.isEmpty()) {
      return walk(sweep.getBody(), known);
    }
    long outer = nestedPoints;
    if (outer * points.size() > MOST_NESTED_POINTS) {
      check(
          sweep.getVariable(),
          () -> {
            throw new ValueException(
                String.format(
                    Locale.ROOT,
                    "with the sweeps around it, this one has %,d points; the limit is ten million",
                    outer * points.size()));
          });
      return false;
    }
    nestedPoints *= points.size();
    boolean passed = walkPoints(sweep, points, known);
    nestedPoints = outer;
    return passed;
  }

  private boolean walkPoints(Sweep sweep, List<Value> points, Map<Named, Value> known) {
    int tried = Math.min(points.size(), POINTS_TRIED);
    // After the first point, only what uses a variable can turn out differently.
    List<Statement> all = sweep.getBody().getStatements();
    List<Statement> varying = all.stream().filter(Preflight::usesVariable).toList();
    for (int i = 0; i < tried; i++) {
      // Spread over the sweep, with both ends.
      known.put(
          sweep.getVariable(),
          points.get(tried == 1 ? 0 : (int) ((long) i * (points.size() - 1) / (tried - 1))));
      if (!(i == 0 ? all : varying).stream().allMatch(statement -> walk(statement, known))) {
        return false;
      }
    }
    return true;
  }

  private static boolean usesVariable(Statement statement) {
    return EcoreUtil2.getAllContentsOfType(statement, Reference.class).stream()
        .map(Reference::getTarget)
        .anyMatch(target -> Syntax.around(target, Body.class).isPresent());
  }

  /** Most expressions hold no call or object, and a sweep would search them at every point. */
  private static boolean isTried(Expression expression) {
    return expression instanceof Call
        || expression instanceof ObjectAccess
        || Devices.variesByNode(expression)
        || Syntax.all(expression.eContents(), Expression.class).stream()
            .anyMatch(Preflight::isTried);
  }

  private void followCalls(Expression expression, Map<Named, Value> known) {
    if (expression instanceof Binary binary
        && (Operators.of(binary) == Operator.AND || Operators.of(binary) == Operator.OR)) {
      followCalls(binary.getLeft(), known);
      return;
    }
    if (Presence.of(expression).isPresent()) {
      return;
    }
    TRIED_PARTS.get(expression).forEach(operand -> followCalls(operand, known));
    if (Devices.variesByNode(expression)) {
      check(
          expression,
          () ->
              Missing.refuse(
                  Devices.memberAt(expression, evaluator(known)), Syntax.textOf(expression)));
    }
    if (expression instanceof ObjectAccess access
        && (Types.of(access.getNode()) == Type.Simple.NODE
            || Inheritance.isInherited(access)
            || Dictionaries.ownerOf(access).filter(Dictionaries::isOpenAt).isPresent())) {
      check(access, () -> Admission.entryOf(access, evaluator(known)));
    }
    if (!(expression instanceof Call call)) {
      return;
    }
    check(call, () -> CommandArguments.admit(call, evaluator(known)));
    call.getArguments().forEach(argument -> followCalls(argument.getValue(), known));
    Optional<Named> callee =
        NotKnownException.attempt(() -> Devices.memberAt(call.getCallee(), evaluator(known)))
            .filter(member -> Missing.of(member).isEmpty());
    Map<Named, Expression> given = callee.map(found -> Arguments.of(call, found)).orElse(Map.of());
    Map<Named, Value> passed = new HashMap<>();
    given.forEach(
        (formal, argument) ->
            value(argument, known)
                .ifPresent(
                    value ->
                        check(
                            argument,
                            () -> {
                              Admission.ofArgument(formal, value);
                              passed.put(formal, value);
                            })));
    callee
        .filter(Procedure.class::isInstance)
        .map(Procedure.class::cast)
        .filter(
            procedure ->
                calls.size() < DEEPEST_CALL
                    && (followed.add(Map.entry(call, Map.copyOf(passed))) || hasSweep(procedure)))
        .ifPresent(
            procedure -> {
              calls.push(call);
              enter(procedure.getParameters(), passed, given.keySet(), procedure.getBody());
              calls.pop();
            });
  }

  /** Such a procedure may be too much inside one sweep, and not inside another. */
  private static boolean hasSweep(Procedure procedure) {
    return !Syntax.all(procedure.getBody().getStatements(), Sweep.class).isEmpty();
  }

  private Optional<Value> value(Expression expression, Map<Named, Value> known) {
    return attempt(expression, () -> evaluator(known).evaluate(expression));
  }

  private void check(EObject place, Runnable trial) {
    attempt(
        place,
        () -> {
          trial.run();
          return place;
        });
  }

  private <T> Optional<T> attempt(EObject place, Supplier<T> computation) {
    try {
      return Optional.of(computation.get());
    } catch (NotKnownException e) {
      return Optional.empty();
    } catch (ValueException e) {
      // A fault inside another file is shown at the call that leads there.
      EObject shown =
          Stream.concat(Stream.of(place), calls.stream())
              .filter(node -> node.eResource() == test.eResource())
              .findFirst()
              .orElseThrow();
      String message =
          shown == place ? e.getMessage() : e.getMessage() + ", at " + Syntax.locationOf(place);
      problems.putIfAbsent(
          shown,
          new Problem(
              Syntax.locationOf(shown),
              NodeModelUtils.findActualNodeFor(shown).getLength(),
              Problem.Severity.ERROR,
              message));
      return Optional.empty();
    }
  }
}
