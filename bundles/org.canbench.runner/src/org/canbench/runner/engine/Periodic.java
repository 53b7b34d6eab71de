package org.canbench.runner.engine;

import java.time.Duration;
import java.util.function.Consumer;
import org.canbench.device.value.Quantity;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;

/** Work that repeats as a task of its own until its block ends. Its failure ends the owner. */
final class Periodic implements Activity {
  private final Execution owner;
  private final Location place;
  private final Duration period;
  private final Subtask task;
  private boolean begun;
  private boolean ending;
  private long turns;
  private long skipped;

  private Periodic(Execution owner, String name, Duration period, Consumer<Execution> turn) {
    this.owner = owner;
    this.period = period;
    place = Syntax.locationOf(owner.stack().get(0).statement());
    Execution execution = owner.subtask(name).unexpecting();
    task = new Subtask(execution, () -> repeat(execution, turn), this::failed);
  }

  /** Returns when the first turn has begun. */
  static void start(Execution owner, String name, Duration period, Consumer<Execution> turn) {
    Periodic periodic = new Periodic(owner, name, period, turn);
    owner.activities().add(periodic);
    owner.pacer().await(() -> periodic.begun);
  }

  private void repeat(Execution execution, Consumer<Execution> turn) {
    begun = true;
    Pacer pacer = execution.pacer();
    Duration start = pacer.now();
    long slot = 0;
    while (!ending) {
      turn.accept(execution);
      turns++;
      // Missed turns are not made up for, since they would come as a burst.
      long reached = (pacer.now().minus(start).toNanos() + period.toNanos() - 1) / period.toNanos();
      long next = Math.max(slot + 1, reached);
      skipped += next - slot - 1;
      slot = next;
      pacer.waitUntil(() -> ending, start.plus(period.multipliedBy(slot)).minus(pacer.now()));
    }
  }

  /** It comes from outside the owner's statement, so nothing there may take it for its own. */
  private void failed(TestEnded cause) {
    owner
        .pacer()
        .fail(cause.cause().concernsOneCommand() ? cause.causedBy(TestEnded.Cause.OTHER) : cause);
  }

  /** A turn that has begun runs to its end, so that none of its checks is lost. */
  @Override
  public void finish() {
    ending = true;
    owner.pacer().await(task::hasEnded);
    if (skipped > 0) {
      owner
          .services()
          .log()
          .warning(
              String.format(
                  "%s: %d of %d turns were skipped, since the period of %s was too short",
                  place, skipped, turns + skipped, Quantity.of(period)));
    }
  }

  @Override
  public void stop() {
    task.stop();
  }

  @Override
  public boolean hasEnded() {
    return task.hasEnded();
  }
}
