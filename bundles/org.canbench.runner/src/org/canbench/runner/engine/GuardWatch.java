package org.canbench.runner.engine;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;

/**
 * A condition that a task keeps watching. It is tried when it begins and when its block ends, and
 * in between as a task of its own, so that it waits neither for the test nor for another guard.
 */
final class GuardWatch implements Activity {
  private static final Duration DEFAULT_PERIOD = Duration.ofMillis(100);

  private final Execution owner;
  private final Guard guard;
  private final Activation activation;
  private final Duration period;
  private final Execution beside;
  private Timer next = Timer.NONE;
  private Optional<TaskLoop.Task> task = Optional.empty();
  private boolean ending;
  private boolean dropped;

  private GuardWatch(Execution owner, Guard guard, Activation activation) {
    this.owner = owner;
    this.guard = guard;
    this.activation = activation;
    period =
        guard.getPeriod() == null
            ? DEFAULT_PERIOD
            : TaskStatements.periodOf(guard.getPeriod(), activation.evaluator());
    beside = owner.beside(owner.stack().subList(1, owner.stack().size()));
  }

  static void start(Execution owner, Guard guard, Activation activation) {
    GuardWatch watch = new GuardWatch(owner, guard, activation);
    watch.tryInOwner();
    owner.activities().add(watch);
    watch.schedule();
  }

  private void schedule() {
    TaskLoop loop = owner.pacer().loop();
    next = loop.after(period, () -> task = Optional.of(loop.start(this::tryBeside)));
  }

  private void tryBeside() {
    Optional<TestEnded> failure = beside.attempt(() -> tryIn(beside));
    if (failure.isPresent() && !dropped) {
      owner.pacer().fail(failure.get().causedBy(TestEnded.Cause.GUARD));
    } else if (!ending) {
      schedule();
    }
  }

  /** A guard that cannot see must stop the test, even one that expects silence. */
  private Comparison tryInOwner() {
    try {
      return owner.undebugged(() -> owner.strictly(() -> tryIn(owner)));
    } catch (TestEnded | ValueException e) {
      throw TestEnded.of(e).causedBy(TestEnded.Cause.GUARD);
    }
  }

  private Comparison tryIn(Execution execution) {
    execution.enter(guard, activation);
    Comparison now = activation.in(execution).compareFresh(guard.getCondition());
    if (!now.holds()) {
      String name =
          Objects.requireNonNullElseGet(
              guard.getLabel(), () -> Syntax.textOf(Formulas.subjectOf(guard.getCondition())));
      Measurement trip = execution.measurement(name, now, owner);
      execution.record(trip);
      throw new TestEnded(Verdict.FAILED, "a guard has tripped: " + trip);
    }
    execution.leave();
    return now;
  }

  private void stopTrying() {
    ending = true;
    next.cancel();
  }

  @Override
  public void finish() {
    stopTrying();
    owner.pacer().await(this::hasEnded);
    owner.watching(this::tryInOwner);
  }

  @Override
  public void stop() {
    stopTrying();
    dropped = true;
    beside.pacer().stop();
  }

  @Override
  public boolean hasEnded() {
    return task.map(TaskLoop.Task::isDone).orElse(true);
  }

  @Override
  public Optional<Location> cause() {
    return hasEnded() ? Optional.empty() : beside.cause();
  }
}
