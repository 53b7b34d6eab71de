package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;

/**
 * The conditions that a task keeps watching. Each is tried when it begins and when its block ends,
 * and in between as a task of its own, so that it waits neither for the test nor for another guard.
 */
final class Guards {
  private static final Duration DEFAULT_PERIOD = Duration.ofMillis(100);

  private final class Watch {
    private final Guard guard;
    private final Activation activation;
    private final Duration period;
    private final Execution beside = owner.beside(owner.stack().subList(1, owner.stack().size()));
    private Timer next = Timer.NONE;
    private Optional<TaskLoop.Task> task = Optional.empty();
    private boolean ending;
    private boolean dropped;

    Watch(Guard guard, Activation activation, Duration period) {
      this.guard = guard;
      this.activation = activation;
      this.period = period;
    }

    void schedule() {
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
    void tryInOwner() {
      try {
        owner.undebugged(() -> owner.strictly(() -> tryIn(owner)));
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

    void stopTrying() {
      ending = true;
      next.cancel();
    }

    boolean isResting() {
      return task.map(TaskLoop.Task::isDone).orElse(true);
    }
  }

  private final Execution owner;
  private final List<Watch> watches = new ArrayList<>();

  Guards(Execution owner) {
    this.owner = owner;
  }

  void add(Guard guard, Activation activation) {
    Duration period =
        guard.getPeriod() == null
            ? DEFAULT_PERIOD
            : activation.evaluator().quantity(guard.getPeriod()).toDuration();
    if (period.toMillis() < 1) {
      throw new ValueException("the period must be 1 ms or more");
    }
    Watch watch = new Watch(guard, activation, period);
    watch.tryInOwner();
    watches.add(watch);
    watch.schedule();
  }

  int count() {
    return watches.size();
  }

  /** Ends all but the oldest {@code count}, each after a last try. */
  void finish(int count) {
    while (watches.size() > count) {
      Watch watch = watches.get(watches.size() - 1);
      watch.stopTrying();
      while (!watch.isResting()) {
        owner.pacer().waitUntil(watch::isResting, Duration.ofMinutes(1));
      }
      watches.remove(watch);
      owner.watching(
          () -> {
            watch.tryInOwner();
            return watch;
          });
    }
  }

  /**
   * Ends all but the oldest {@code count} without a last try, and waits until their tasks are gone.
   */
  void drop(int count) {
    if (watches.size() > count) {
      List<Watch> newer = watches.subList(count, watches.size());
      for (Watch watch : newer) {
        watch.stopTrying();
        watch.dropped = true;
        watch.beside.pacer().fail(new TestEnded(Verdict.INTERRUPTED, "its block has ended"));
      }
      owner.pacer().loop().await(() -> newer.stream().allMatch(Watch::isResting));
      newer.clear();
    }
  }

  /** The place of a guard that is being tried. */
  Optional<Location> cause() {
    return watches.stream()
        .filter(watch -> !watch.isResting())
        .findFirst()
        .flatMap(watch -> watch.beside.cause());
  }
}
