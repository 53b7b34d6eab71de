package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.model.Syntax;

/**
 * The conditions that a test keeps watching. They are tried between its statements and while it
 * waits.
 */
final class Guards {
  private static final Duration DEFAULT_PERIOD = Duration.ofMillis(100);

  private static final class Watch {
    private final Guard guard;
    private final Activation activation;
    private final Duration period;
    private Duration due = Duration.ZERO;

    Watch(Guard guard, Activation activation, Duration period) {
      this.guard = guard;
      this.activation = activation;
      this.period = period;
    }
  }

  private final Execution execution;
  private final List<Watch> watches = new ArrayList<>();
  private boolean busy;

  Guards(Execution execution) {
    this.execution = execution;
  }

  void add(Guard guard, Activation activation) {
    Duration period =
        guard.getPeriod() == null
            ? DEFAULT_PERIOD
            : activation.evaluator().quantity(guard.getPeriod()).toDuration();
    if (period.toMillis() < 1) {
      throw new ValueException("the period must be 1 ms or more");
    }
    watches.add(new Watch(guard, activation, period));
    runDue();
  }

  int count() {
    return watches.size();
  }

  /** Ends the newer ones. */
  void keep(int count) {
    watches.subList(count, watches.size()).clear();
  }

  boolean isBusy() {
    return busy;
  }

  /** That time, or less if a guard falls due before. */
  Duration cut(Duration time) {
    Duration shortest = time;
    for (int i = 0; i < watches.size() && !busy; i++) {
      Duration left = watches.get(i).due.minus(execution.pacer().elapsed());
      shortest = left.compareTo(shortest) < 0 ? left : shortest;
    }
    return shortest;
  }

  void runDue() {
    if (busy || watches.isEmpty()) {
      return;
    }
    busy = true;
    try {
      for (Watch watch : List.copyOf(watches)) {
        if (watch.due.compareTo(execution.pacer().elapsed()) <= 0) {
          check(watch);
          watch.due = execution.pacer().elapsed().plus(watch.period);
        }
      }
    } catch (TestEnded e) {
      // A guard that cannot see must stop the test, even one that expects silence.
      throw new TestEnded(e.verdict(), e.getMessage(), TestEnded.Cause.GUARD, 0);
    } finally {
      busy = false;
    }
  }

  private void check(Watch watch) {
    execution.enter(watch.guard, watch.activation);
    Comparison now = watch.activation.evaluator().compare(watch.guard.getCondition());
    if (!now.holds()) {
      Measurement trip =
          execution.measurement(
              Objects.requireNonNullElseGet(
                  watch.guard.getLabel(),
                  () -> Syntax.textOf(Formulas.subjectOf(watch.guard.getCondition()))),
              now);
      execution.record(trip);
      throw new TestEnded(Verdict.FAILED, "a guard has tripped: " + trip);
    }
    execution.leave();
  }
}
