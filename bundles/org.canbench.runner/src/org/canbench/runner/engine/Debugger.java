package org.canbench.runner.engine;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.canbench.device.value.ValueException;
import org.canbench.lang.Language;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.model.Syntax;
import org.canbench.runner.plan.PlannedTest;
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
  public record Breakpoint(URI file, int line, String condition) {}

  /** One call on the stack. Its file may be a built-in one. */
  public record Call(String name, URI file, int line, List<HaltedVariable> variables) {}

  /** The test itself, a branch or a background block. The innermost call comes first. */
  public record Task(String name, List<Call> stack) {}

  /** Is told on the run's thread. */
  public interface Listener {
    /** The title of a test has the name of its case in it. */
    void testStarted(String title);

    /** The task that has halted the run comes first. */
    void halted(List<Task> tasks, boolean atBreakpoint);

    void resumed();
  }

  private record Condition(Statement statement, String text) {}

  private record Change(HaltedVariable variable, String text, CompletableFuture<Void> outcome) {}

  private final Supplier<Language> language;
  private final Listener listener;
  private final Map<Condition, Expression> conditions = new HashMap<>();
  private final Queue<Change> changes = new ConcurrentLinkedQueue<>();
  private volatile List<Breakpoint> breakpoints = List.of();
  private volatile Step step = Step.RESUME;
  private volatile boolean halted;
  private String title = "";
  private int haltedDepth;
  private boolean haltedInBuiltIn;
  private volatile boolean suspending;
  private Optional<TaskPlace> haltedTask = Optional.empty();
  private Optional<Statement> haltedAt = Optional.empty();

  /** Unlike {@code halted}, only the halted task resets it. */
  private boolean holding;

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
    suspending = true;
  }

  public void proceed(Step how) {
    step = how;
    halted = false;
  }

  /**
   * Gives a variable of the halted run the value that a user typed. The result fails with a {@link
   * ValueException} if that is refused.
   */
  public synchronized CompletableFuture<Void> change(HaltedVariable variable, String text) {
    Change change = new Change(variable, text, new CompletableFuture<>());
    changes.add(change);
    if (!halted) {
      refuseChanges();
    }
    return change.outcome;
  }

  private synchronized void refuseChanges() {
    for (Change late = changes.poll(); late != null; late = changes.poll()) {
      late.outcome.completeExceptionally(new ValueException("the run is no longer suspended"));
    }
  }

  /** On the run's thread, since a range may depend on what a device says. */
  private void apply(Change change, Execution execution) {
    Execution.Depth before = execution.depth();
    try {
      String old = change.variable.value();
      execution.undebugged(() -> change.variable.set(change.text));
      execution
          .services()
          .log()
          .warning(
              String.format(
                  "%s was changed in the debugger from %s to %s",
                  change.variable.name(), old, change.variable.value()));
      change.outcome.complete(null);
    } catch (ValueException e) {
      execution.unwindTo(before);
      change.outcome.completeExceptionally(e);
    } finally {
      change.outcome.completeExceptionally(new ValueException("the test has ended"));
    }
  }

  void begin(PlannedTest test) {
    title = test.title();
    listener.testStarted(title);
  }

  void before(Statement statement, Activation activation, Execution execution) {
    boolean hit = isAtBreakpoint(statement, activation, execution);
    // A background block goes on as a guard does, since a device may depend on it.
    if (holding && (hit || !execution.place().isInBackground())) {
      execution.pacer().await(() -> !holding);
    }
    boolean stepped = !holding && (suspending || endsStep(statement, execution));
    if (stepped || hit) {
      haltedDepth = execution.depth().calls();
      haltedInBuiltIn = !Execution.isUsers(statement);
      haltedTask = Optional.of(execution.place());
      haltedAt = Optional.of(statement);
      suspending = false;
      holding = true;
      halted = true;
      try {
        listener.halted(tasksAround(execution), !stepped);
        while (halted) {
          execution.holdUntil(() -> !halted || !changes.isEmpty());
          Optional.ofNullable(changes.poll()).ifPresent(change -> apply(change, execution));
        }
      } finally {
        step = halted ? Step.RESUME : step;
        halted = false;
        holding = false;
        refuseChanges();
        listener.resumed();
      }
    }
  }

  /** A step stays in its task, except that Step Into leads into one that the statement starts. */
  private boolean endsStep(Statement statement, Execution execution) {
    TaskPlace task = execution.place();
    if (step == Step.RESUME || haltedTask.filter(last -> last.continuesIn(task)).isEmpty()) {
      return step == Step.INTO && task.origin().equals(haltedAt);
    }
    int depth = execution.depth().calls();
    // Only Step Into leads from the user's code into built-in code.
    return step == Step.INTO
        || (haltedInBuiltIn || Execution.isUsers(statement))
            && (step == Step.OVER ? depth <= haltedDepth : depth < haltedDepth);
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
    URI file = statement.eResource().getURI().trimQuery();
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
    try {
      if (condition.text.isBlank()) {
        return true;
      }
      Expression parsed =
          conditions.computeIfAbsent(
              condition, key -> language.get().conditionAt(key.statement, key.text));
      return execution.undebugged(() -> activation.evaluator().evaluate(parsed).isTrue());
    } catch (ValueException e) {
      execution.unwindTo(before);
      execution.log(
          Syntax.locationOf(condition.statement)
              + ": the breakpoint's condition is faulty: "
              + e.getMessage());
      return true;
    }
  }

  private List<Task> tasksAround(Execution halting) {
    return Stream.concat(Stream.of(halting), halting.place().running().stream())
        .distinct()
        .map(
            task ->
                new Task(
                    task.place().name().isEmpty() ? title : task.place().name(), stackOf(task)))
        .toList();
  }

  private List<Call> stackOf(Execution execution) {
    Set<Activation> seen = new HashSet<>();
    return execution.ownStack().stream()
        .filter(open -> seen.add(open.activation()))
        .map(
            open ->
                new Call(
                    nameOf(open),
                    open.statement().eResource().getURI().trimQuery(),
                    Syntax.locationOf(open.statement()).line(),
                    HaltedVariable.allAt(open)))
        .toList();
  }

  private String nameOf(Execution.Open open) {
    Statement statement = open.statement();
    String node = open.activation().self().map(name -> name + ".").orElse("");
    return Syntax.around(statement, Procedure.class)
        .map(procedure -> node + procedure.getName() + "()")
        .or(() -> Syntax.around(statement, TestDecl.class).map(test -> title))
        .orElseGet(
            () ->
                Syntax.around(statement, Fixture.class).filter(Fixture::isBefore).isPresent()
                    ? "setup"
                    : "teardown");
  }
}
