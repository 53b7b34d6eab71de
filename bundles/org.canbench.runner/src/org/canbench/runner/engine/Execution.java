package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.canbench.connection.DeviceLink;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Parallel;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.ast.While;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;

/**
 * One task at work: a test, a teardown, a safe block, a guard, a branch or a background block. Its
 * activations share it.
 */
final class Execution {
  private static final int DEEPEST_CALL = 100;

  /** A statement that has begun and not ended. */
  record Open(Statement statement, Activation activation) {}

  /** How deep the work is, to come back to after a failure that it survives. */
  record Depth(int statements, int points, int calls) {}

  private final SessionServices services;
  private final Pacer pacer;
  private final Consumer<Measurement> onMeasurement;
  private final Freshness freshness;
  private final Activities activities;
  private final Deque<Open> statements = new ArrayDeque<>();
  private final Deque<Measurement.Coordinate> sweep = new ArrayDeque<>();
  private Optional<Debugger> debugger = Optional.empty();
  private Optional<Cleanup> cleanup = Optional.empty();
  private Evidence evidence = new Evidence(Optional.empty());
  private TaskPlace place = new TaskPlace(this);
  private PdoUse pdos = new PdoUse();
  private Optional<FrameTap> tap = Optional.empty();
  private int inherited;
  private Duration lastEntry = Duration.ZERO;
  private int depth;
  private int expectations;
  private boolean watching;
  private boolean asking;

  Execution(SessionServices services, Pacer pacer, Consumer<Measurement> onMeasurement) {
    this.services = services;
    this.pacer = pacer;
    freshness = new Freshness(pacer);
    activities = new Activities(pacer.loop());
    this.onMeasurement = onMeasurement;
  }

  Execution debuggedBy(Optional<Debugger> given) {
    debugger = given;
    return this;
  }

  Execution cleaningUp(Cleanup given) {
    cleanup = Optional.of(given);
    return this;
  }

  Execution confirming(DeviceLink link) {
    evidence = new Evidence(Optional.of(link));
    return this;
  }

  /**
   * One for a guard's task. {@code around} are the statements open at the guard, innermost first.
   */
  Execution beside(List<Open> around) {
    Execution child = new Execution(services, pacer.child(), onMeasurement);
    child.statements.addAll(around);
    child.watching = true;
    child.pdos = pdos.copy();
    return child;
  }

  /** One for a task that the present statement starts. It goes on from where this one is. */
  Execution subtask(String name) {
    Execution child = new Execution(services, pacer.dependant(), onMeasurement);
    child.place = place.below(child, statements.element().statement, name);
    child.statements.addAll(statements);
    child.inherited = statements.size();
    child.sweep.addAll(sweep);
    child.debugger = debugger;
    child.cleanup = cleanup;
    child.evidence = evidence.branch();
    child.pdos = pdos.copy();
    child.depth = depth;
    child.expectations = expectations;
    child.watching = watching;
    return child;
  }

  /** For a task whose failure no {@code expect} around it looks at. */
  Execution unexpecting() {
    expectations = 0;
    return this;
  }

  TaskPlace place() {
    return place;
  }

  /**
   * Runs the work to its end, and its activities with it. The result is why it ended early, if it
   * did.
   */
  Optional<TestEnded> attempt(Runnable work) {
    try {
      try {
        work.run();
      } finally {
        activities.drop(0);
      }
      return Optional.empty();
    } catch (RuntimeException | Error e) {
      TestEnded ending = placed(TestEnded.of(e));
      // Its variables may be what has filled the memory.
      statements.clear();
      return Optional.of(ending);
    }
  }

  TestEnded placed(TestEnded failure) {
    return statements.isEmpty() ? failure : failure.at(location());
  }

  static boolean isUsers(Statement statement) {
    return statement.eResource().getURI().isFile();
  }

  /** Where it is in the user's files. */
  Optional<Location> usersPlace() {
    return usersStatement().map(Syntax::locationOf);
  }

  private Optional<Statement> usersStatement() {
    for (Open open : statements) {
      if (isUsers(open.statement)) {
        return Optional.of(open.statement);
      }
    }
    return Optional.empty();
  }

  /** The innermost statement in a file of the user's; a built-in one only if there is none. */
  private Location location() {
    return Syntax.locationOf(usersStatement().orElseGet(() -> statements.element().statement));
  }

  /**
   * The user's statement that is at work on the bus: of several tasks', the one that began last.
   * While they only wait, a guard may be.
   */
  Optional<Location> cause() {
    List<Execution> tasks = place.running();
    return tasks.stream()
        .filter(Execution::isAtWork)
        .max(Comparator.comparing(task -> task.lastEntry))
        .map(Execution::usersPlace)
        .orElseGet(
            () -> tasks.stream().flatMap(task -> task.activities.cause().stream()).findFirst());
  }

  private boolean isAtWork() {
    return statements.size() > inherited
        && !(statements.element().statement instanceof Wait
            || statements.element().statement instanceof Parallel);
  }

  /** Without the statements of the task that started it, unless it has none of its own open. */
  List<Open> ownStack() {
    return statements.stream().limit(Math.max(1, statements.size() - inherited)).toList();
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

  Activities activities() {
    return activities;
  }

  PdoUse pdos() {
    return pdos;
  }

  Freshness freshness() {
    return freshness;
  }

  /** The loops that are open, innermost first. */
  List<Statement> loopsAround(Depth place) {
    return statements.stream()
        .skip(statements.size() - place.statements)
        .map(Open::statement)
        .filter(statement -> statement instanceof While || statement instanceof Sweep)
        .toList();
  }

  Evidence evidence() {
    return evidence;
  }

  /** Empty where a failed command ends the work. */
  Optional<Cleanup> cleanup() {
    return cleanup;
  }

  /**
   * Runs work whose failure someone looks at, or whose result someone needs, so none is survived.
   */
  <T> T strictly(Supplier<T> work) {
    Optional<Cleanup> before = cleanup;
    cleanup = Optional.empty();
    try {
      return work.get();
    } finally {
      cleanup = before;
    }
  }

  /** Runs the body of an {@code expect}, which looks at its failure itself. */
  Optional<Value> expecting(Supplier<Optional<Value>> body) {
    expectations++;
    try {
      return strictly(body);
    } finally {
      expectations--;
    }
  }

  /** Whether the test may still pass after a command has failed here. */
  boolean isSurvivable() {
    return expectations > 0;
  }

  /** Whether a gap in a device's frames would go unseen, as in a guard or between samples. */
  boolean isWatching() {
    return watching;
  }

  <T> T watching(Supplier<T> work) {
    boolean before = watching;
    watching = true;
    try {
      return work.get();
    } finally {
      watching = before;
    }
  }

  /** A guard's condition is no place to halt. */
  <T> T undebugged(Supplier<T> work) {
    Optional<Debugger> before = debugger;
    debugger = Optional.empty();
    try {
      return work.get();
    } finally {
      debugger = before;
    }
  }

  /** Runs work whose reads go through the tap. */
  <T> T tapping(FrameTap given, Supplier<T> work) {
    tap = Optional.of(given);
    try {
      return work.get();
    } finally {
      tap = Optional.empty();
    }
  }

  Optional<FrameTap> tap() {
    return tap;
  }

  /** For a node or an instrument. */
  SignalAccess signals(String device) {
    return services.links().containsKey(device) ? access(device) : instrument(device);
  }

  InstrumentAccess instrument(String name) {
    if (tap.isPresent()) {
      throw new ValueException(name + " must be polled; add a period, as in 'every 100 ms'");
    }
    return new InstrumentAccess(services.connection().bench().node(name), this);
  }

  DeviceAccess access(String node) {
    return new DeviceAccess(services.links().get(node), this);
  }

  /** A statement that throws stays on the stack, which is how its place is found. */
  void enter(Statement statement, Activation activation) {
    statements.push(new Open(statement, activation));
    lastEntry = pacer.now();
    freshness.clear();
    pacer.step();
    if (debugger.isPresent()) {
      debugger.get().before(statement, activation, this);
    }
  }

  void leave() {
    statements.pop();
  }

  /**
   * Waits for a person. Simulated time stands still; real time goes on, and keep-alives and guards
   * with it.
   */
  void holdUntil(BooleanSupplier released) {
    while (!released.getAsBoolean()) {
      pacer.idle();
    }
  }

  /** The operator gets one question at a time, whichever branches have one. */
  <T> T askingAlone(Supplier<T> question) {
    pacer.await(() -> place.running().stream().noneMatch(task -> task.asking));
    asking = true;
    try {
      return question.get();
    } finally {
      asking = false;
    }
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
    return measurement(name, comparison, this);
  }

  /** The same, at the sweep point of another task. */
  Measurement measurement(String name, Comparison comparison, Execution sweeping) {
    return new Measurement(
        name,
        location(),
        pacer.elapsed(),
        pacer.now(),
        List.copyOf(sweeping.sweep),
        comparison.value(),
        comparison.low(),
        comparison.high(),
        comparison.wanted(),
        comparison.expected(),
        comparison.holds());
  }

  void record(Measurement measurement) {
    onMeasurement.accept(measurement);
  }

  void plot(String name, Curve curve) {
    services.log().plot(name, List.copyOf(sweep), curve);
  }

  void log(String line) {
    services.log().add(line);
  }
}
