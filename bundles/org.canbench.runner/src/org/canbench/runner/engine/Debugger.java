package org.canbench.runner.engine;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.Language;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;
import org.eclipse.emf.common.util.URI;

/**
 * Halts a run at breakpoints and steps through it. Its commands may come from any thread. Safe
 * blocks never halt.
 */
public final class Debugger {
  /** How a halted run goes on. */
  public enum Step {
    RESUME,
    INTO,
    OVER,
    OUT
  }

  /** An empty condition always holds. */
  public record Breakpoint(Path file, int line, String condition) {}

  /** A value with its unit, and the parts of a list or frame. */
  public record Variable(String name, String value, List<Variable> parts) {
    private static final int MOST_PARTS = 1000;

    static Variable of(String name, Value value) {
      Stream<Variable> parts =
          value instanceof Value.Items list
              ? IntStream.range(0, list.values().size())
                  .mapToObj(i -> of("[" + i + "]", list.values().get(i)))
              : value instanceof Value.Fields fields
                  ? IntStream.range(0, fields.names().size())
                      .mapToObj(i -> of(fields.names().get(i), fields.values().get(i)))
                  : Stream.empty();
      return new Variable(name, value.toString(), parts.limit(MOST_PARTS).toList());
    }
  }

  /** One call on the stack. */
  public record Call(String name, Location location, List<Variable> variables) {}

  /** Is told on the run's thread. */
  public interface Listener {
    /** The innermost call comes first. */
    void halted(List<Call> stack, boolean atBreakpoint);

    void resumed();
  }

  private record Condition(Statement statement, String text) {}

  private final Supplier<Language> language;
  private final Listener listener;
  private final Map<Condition, Expression> conditions = new HashMap<>();
  private final Map<URI, Path> files = new HashMap<>();
  private volatile List<Breakpoint> breakpoints = List.of();
  private volatile Step step = Step.RESUME;
  private volatile boolean halted;
  private int haltedDepth;
  private boolean evaluating;
  private Optional<Execution.Open> lastHit = Optional.empty();

  public Debugger(Supplier<Language> language, Listener listener) {
    this.language = language;
    this.listener = listener;
  }

  public void setBreakpoints(List<Breakpoint> all) {
    breakpoints = List.copyOf(all);
  }

  /** Halts before the next statement. */
  public void suspend() {
    step = Step.INTO;
  }

  public void proceed(Step how) {
    step = how;
    halted = false;
  }

  void before(Statement statement, Activation activation, Execution execution) {
    if (evaluating) {
      return;
    }
    int depth = execution.depth().calls();
    boolean stepped =
        step == Step.INTO
            || step == Step.OVER && depth <= haltedDepth
            || step == Step.OUT && depth < haltedDepth;
    if (stepped | isAtBreakpoint(statement, activation, execution)) {
      haltedDepth = depth;
      halted = true;
      listener.halted(stackOf(execution), !stepped);
      try {
        execution.holdUntil(() -> !halted);
      } finally {
        step = halted ? Step.RESUME : step;
        halted = false;
        listener.resumed();
      }
    }
  }

  /** Of several statements on a line, only the first counts, until it comes round again. */
  private boolean isAtBreakpoint(Statement statement, Activation activation, Execution execution) {
    int line = Syntax.locationOf(statement).line();
    if (lastHit
        .filter(
            hit ->
                hit.activation() == activation
                    && Syntax.locationOf(hit.statement()).line() == line
                    && Syntax.locationOf(hit.statement()).column()
                        < Syntax.locationOf(statement).column())
        .isPresent()) {
      return false;
    }
    Path file =
        files.computeIfAbsent(statement.eResource().getURI(), uri -> Path.of(uri.toFileString()));
    boolean hit =
        breakpoints.stream()
            .anyMatch(
                breakpoint ->
                    breakpoint.line == line
                        && breakpoint.file.equals(file)
                        && holds(
                            new Condition(statement, breakpoint.condition), activation, execution));
    lastHit =
        hit
            ? Optional.of(new Execution.Open(statement, activation))
            : lastHit.filter(earlier -> earlier.activation() != activation);
    return hit;
  }

  /** A faulty condition halts, so that it is noticed. */
  private boolean holds(Condition condition, Activation activation, Execution execution) {
    Execution.Depth before = execution.depth();
    evaluating = true;
    try {
      return condition.text.isBlank()
          || activation
              .evaluator()
              .evaluate(
                  conditions.computeIfAbsent(
                      condition, key -> language.get().conditionAt(key.statement, key.text)))
              .isTrue();
    } catch (ValueException e) {
      execution.unwindTo(before);
      execution.log(
          Syntax.locationOf(condition.statement)
              + ": the breakpoint's condition is faulty: "
              + e.getMessage());
      return true;
    } finally {
      evaluating = false;
    }
  }

  private static List<Call> stackOf(Execution execution) {
    Set<Activation> seen = new HashSet<>();
    return execution.stack().stream()
        .filter(open -> seen.add(open.activation()) && Execution.isUsers(open.statement()))
        .map(
            open ->
                new Call(
                    nameOf(open.statement()),
                    Syntax.locationOf(open.statement()),
                    open.activation().visibleAt(open.statement()).entrySet().stream()
                        .map(known -> Variable.of(known.getKey().getName(), known.getValue()))
                        .toList()))
        .toList();
  }

  private static String nameOf(Statement statement) {
    return Syntax.around(statement, Procedure.class)
        .map(procedure -> procedure.getName() + "()")
        .or(() -> Syntax.around(statement, TestDecl.class).map(TestDecl::getTitle))
        .orElseGet(
            () ->
                Syntax.around(statement, Fixture.class).filter(Fixture::isBefore).isPresent()
                    ? "setup"
                    : "teardown");
  }
}
