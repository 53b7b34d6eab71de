package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Await;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;

/** What the activations of one test, teardown or safe block share. */
final class Execution {
  private static final int DEEPEST_CALL = 100;

  /** A statement that has begun and not ended. */
  record Open(Statement statement, Activation activation) {}

  /** How deep the work is, to come back to after an expected failure. */
  record Depth(int statements, int points, int calls) {}

  private final SessionServices services;
  private final Pacer pacer;
  private final Consumer<Measurement> onMeasurement;
  private final Optional<Debugger> debugger;
  private final Guards guards = new Guards(this);
  private final Deque<Open> statements = new ArrayDeque<>();
  private final Deque<Measurement.Coordinate> sweep = new ArrayDeque<>();
  private int depth;
  private boolean readBack;

  Execution(
      SessionServices services,
      Pacer pacer,
      Consumer<Measurement> onMeasurement,
      Optional<Debugger> debugger) {
    this.services = services;
    this.pacer = pacer;
    this.onMeasurement = onMeasurement;
    this.debugger = debugger;
  }

  /** Runs the work, and turns every way in which it can end early into one, with its place. */
  Optional<TestEnded> attempt(Runnable work) {
    services.log().follow(this);
    try {
      work.run();
      return Optional.empty();
    } catch (TestEnded e) {
      return ended(e.verdict(), e.getMessage(), e.cause());
    } catch (DeviceValues.UnusableAnswerException e) {
      return ended(Verdict.DEVICE_ERROR, e.getMessage(), TestEnded.Cause.OTHER);
    } catch (ValueException e) {
      return ended(Verdict.ERROR, e.getMessage(), TestEnded.Cause.OTHER);
    } catch (StackOverflowError e) {
      return ended(Verdict.ERROR, "calls and expressions nest too deeply", TestEnded.Cause.OTHER);
    } catch (RuntimeException e) {
      return ended(Verdict.ERROR, "a fault in Canbench itself: " + e, TestEnded.Cause.OTHER);
    }
  }

  private Optional<TestEnded> ended(Verdict verdict, String message, TestEnded.Cause cause) {
    return Optional.of(
        new TestEnded(
            verdict, statements.isEmpty() ? message : location() + ": " + message, cause, 0));
  }

  static boolean isUsers(Statement statement) {
    return statement.eResource().getURI().isFile();
  }

  private Optional<Statement> usersStatement() {
    return statements.stream().map(Open::statement).filter(Execution::isUsers).findFirst();
  }

  /** The innermost statement in a file of the user's; a built-in one only if there is none. */
  private Location location() {
    return Syntax.locationOf(usersStatement().orElseGet(() -> statements.element().statement));
  }

  /** The user's statement that is running, unless it only lets time pass. */
  Optional<Location> cause() {
    return statements.isEmpty() || statements.element().statement instanceof Wait
        ? Optional.empty()
        : usersStatement().map(Syntax::locationOf);
  }

  /** The innermost first. */
  List<Open> stack() {
    return List.copyOf(statements);
  }

  SessionServices services() {
    return services;
  }

  Pacer pacer() {
    return pacer;
  }

  Guards guards() {
    return guards;
  }

  Node node(String declaration) {
    return services.links().get(declaration).node();
  }

  DeviceAccess access(String node) {
    return new DeviceAccess(services.links().get(node), this);
  }

  /** A statement that throws stays on the stack, which is how its place is found. */
  void enter(Statement statement, Activation activation) {
    statements.push(new Open(statement, activation));
    pacer.step();
    guards.runDue();
    if (debugger.isPresent() && !guards.isBusy() && isUsers(statement)) {
      debugger.get().before(statement, activation, this);
    }
  }

  void leave() {
    Statement statement = statements.pop().statement;
    if (statement instanceof Await || statement instanceof CheckStatement) {
      readBack = true;
    } else if (statement instanceof Send
        || statement instanceof Nmt
        || statement instanceof Assignment assignment
            && Syntax.named(assignment.getTarget(), Variable.class).isEmpty()
        || statement instanceof Invocation invocation
            && invocation.getCall() instanceof Call call
            && BenchCommand.of(call).isPresent()) {
      readBack = false;
    }
  }

  /** Waits with the guards at work. Returns false if the time passed first. */
  boolean watchUntil(BooleanSupplier condition, Duration time) {
    Duration deadline = pacer.elapsed().plus(time);
    do {
      Duration slice = guards.cut(deadline.minus(pacer.elapsed()));
      if (pacer.waitUntil(condition, slice.isNegative() ? Duration.ZERO : slice)) {
        return true;
      }
      guards.runDue();
    } while (pacer.elapsed().compareTo(deadline) < 0);
    return condition.getAsBoolean();
  }

  /**
   * Waits for a person. Simulated time stands still; real time goes on, and keep-alives and guards
   * with it.
   */
  void holdUntil(BooleanSupplier released) {
    while (!released.getAsBoolean()) {
      pacer.idle(guards::runDue);
    }
  }

  /** Whether an await or check has come after the last command. */
  boolean hasReadBack() {
    return readBack;
  }

  void enterCall() {
    if (++depth > DEEPEST_CALL) {
      throw new TestEnded(
          Verdict.ERROR, "procedures call each other more than " + DEEPEST_CALL + " deep");
    }
  }

  void leaveCall() {
    depth--;
  }

  Depth depth() {
    return new Depth(statements.size(), sweep.size(), depth);
  }

  void unwindTo(Depth earlier) {
    while (statements.size() > earlier.statements) {
      statements.pop();
    }
    while (sweep.size() > earlier.points) {
      sweep.removeLast();
    }
    depth = earlier.calls;
  }

  void enterPoint(String variable, Value value) {
    sweep.addLast(new Measurement.Coordinate(variable, value));
  }

  void leavePoint() {
    sweep.removeLast();
  }

  /** A comparison at the present time, place and sweep point. */
  Measurement measurement(String name, Comparison comparison) {
    return new Measurement(
        name,
        location(),
        pacer.elapsed(),
        pacer.now(),
        List.copyOf(sweep),
        comparison.value(),
        comparison.low(),
        comparison.high(),
        comparison.expected(),
        comparison.holds());
  }

  void record(Measurement measurement) {
    onMeasurement.accept(measurement);
  }

  void log(String line) {
    services.log().add(line);
  }
}
