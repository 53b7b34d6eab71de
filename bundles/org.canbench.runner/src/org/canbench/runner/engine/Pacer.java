package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.runner.result.Verdict;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;

/**
 * One task's time. All its waiting goes through here, so that a cancellation, a deadline, a tripped
 * guard or a broken bus takes effect wherever the task is.
 */
final class Pacer implements AutoCloseable {
  private static final int STEPS_WITHOUT_WAITING = 10_000_000;
  private static final int STEPS_BETWEEN_LOOKS = 1000;
  private static final Duration IDLE_TIME = Duration.ofMillis(10);

  /** The clock counts nanoseconds in a long, which lasts 292 years. */
  private static final Duration LATEST = Duration.ofDays(200 * 365);

  private static final Duration SHORT_WAIT = Duration.ofMinutes(10);

  /** Thrown through whatever a task is doing when this deadline passes. Its owner catches it. */
  final class Deadline extends RuntimeException implements AutoCloseable {
    private static final long serialVersionUID = 1L;

    private final transient Timer timer;
    private final Duration end;
    private boolean passed;

    private Deadline(Duration time) {
      super(null, null, false, false);
      end = loop.now().plus(time);
      // What happens at the very deadline is still in time.
      timer = loop.after(time.plusNanos(1), () -> passed = true);
    }

    /** Negative once it has passed. */
    Duration left() {
      return end.minus(loop.now());
    }

    @Override
    public void close() {
      timer.cancel();
      deadlines.remove(this);
    }
  }

  private final TaskLoop loop;
  private final BooleanSupplier cancelled;
  private final Supplier<Optional<String>> busFault;
  private final Duration start;

  /** The pacer whose time limit holds for this task too. */
  private Pacer first = this;

  private BooleanSupplier ownerOver = () -> false;
  private final List<Deadline> deadlines = new ArrayList<>();
  private Optional<TestEnded> failure = Optional.empty();
  private Optional<Duration> limit = Optional.empty();
  private Duration limitEnd = Duration.ZERO;
  private Timer limitTimer = Timer.NONE;
  private int idlers;
  private Duration idleSince = Duration.ZERO;
  private Duration lastWait;
  private int steps;

  Pacer(TaskLoop loop, BooleanSupplier cancelled, Supplier<Optional<String>> busFault) {
    this(loop, cancelled, busFault, loop.now());
  }

  private Pacer(
      TaskLoop loop,
      BooleanSupplier cancelled,
      Supplier<Optional<String>> busFault,
      Duration start) {
    this.loop = loop;
    this.cancelled = cancelled;
    this.busFault = busFault;
    this.start = start;
    lastWait = start;
  }

  /** For a task that this one starts. It counts the same time, and this one must end it. */
  Pacer child() {
    return new Pacer(loop, cancelled, busFault, start);
  }

  /** A child that also ends when this task fails, or at a deadline that this task has now. */
  Pacer dependant() {
    Pacer child = child();
    List<Deadline> around = List.copyOf(deadlines);
    child.first = first;
    child.ownerOver = () -> failure.isPresent() || firstPassed(around).isPresent() || isOwnerOver();
    return child;
  }

  boolean isOwnerOver() {
    return ownerOver.getAsBoolean();
  }

  TaskLoop loop() {
    return loop;
  }

  void limitTo(Duration time) {
    limit = Optional.of(time);
    endLimitAt(start.plus(time));
  }

  private void endLimitAt(Duration end) {
    limitEnd = end;
    limitTimer = loop.after(end.minus(loop.now()), this::limitPassed);
  }

  private void limitPassed() {
    fail(
        new TestEnded(
            Verdict.FAILED,
            "the time limit of " + Quantity.of(limit.orElseThrow()) + " has passed"));
  }

  /** The caller catches the deadline, and closes it. */
  Deadline deadlineIn(Duration time) {
    requireWithinClock(time);
    Deadline deadline = new Deadline(time);
    deadlines.add(deadline);
    return deadline;
  }

  /** Ends the task at its next step or wait. The first cause counts. */
  void fail(TestEnded cause) {
    failure = failure.or(() -> Optional.of(cause));
  }

  /** Ends a task whose work is no longer wanted. */
  void stop() {
    fail(blockEnded());
  }

  private static TestEnded blockEnded() {
    return new TestEnded(Verdict.INTERRUPTED, "its block has ended");
  }

  Duration elapsed() {
    return loop.now().minus(start);
  }

  /** The time of the trace. */
  Duration now() {
    return loop.now();
  }

  /** A moment of waiting for a person, which does not count towards the time limit. */
  void idle() {
    requireRunning();
    steps = 0;
    if (loop.isVirtual()) {
      LockSupport.parkNanos(IDLE_TIME.toNanos());
      return;
    }
    first.pauseLimit();
    loop.runFor(IDLE_TIME);
    first.resumeLimit();
  }

  private void pauseLimit() {
    if (idlers++ == 0) {
      idleSince = loop.now();
      limitTimer.cancel();
    }
  }

  private void resumeLimit() {
    if (--idlers == 0) {
      limit.ifPresent(any -> endLimitAt(limitEnd.plus(loop.now().minus(idleSince))));
    }
  }

  /** Called before each statement. */
  void step() {
    if (++steps % STEPS_BETWEEN_LOOKS == 0 || loop.isOverdue()) {
      // In real time, guards, deadlines and keep-alives fall due while a sequence computes.
      loop.runFor(Duration.ZERO);
    }
    requireRunning();
    if (steps > STEPS_WITHOUT_WAITING) {
      throw new TestEnded(
          Verdict.ERROR,
          "ten million statements ran without a wait or a frame; is this loop endless?");
    }
  }

  /** Called now and then within a statement that computes for long. */
  void letOthersRun() {
    loop.runFor(Duration.ZERO);
    requireRunning();
  }

  /** Called after the last statement, which may have taken the task past its limit. */
  void finish() {
    if (limit.isPresent() && loop.now().compareTo(limitEnd) >= 0) {
      limitPassed();
    }
    requireRunning();
  }

  /** Returns false if the time passed first. */
  boolean waitUntil(BooleanSupplier condition, Duration time) {
    requireWithinClock(time);
    loop.runUntil(() -> condition.getAsBoolean() || isOver(), time);
    waited();
    return condition.getAsBoolean();
  }

  /** Waits without a time of its own. Something must be under way that makes it true. */
  void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      waitUntil(condition, SHORT_WAIT);
    }
    waited();
  }

  void waitFor(Duration time) {
    waitUntil(() -> false, time);
  }

  private void requireWithinClock(Duration time) {
    if (time.compareTo(SHORT_WAIT) > 0 && loop.now().plus(time).compareTo(LATEST) > 0) {
      throw new ValueException("a run may last 200 years at most");
    }
  }

  /** To be called after waiting elsewhere, with {@link #isOver} as the reason to give up. */
  void waited() {
    Duration now = loop.now();
    steps = now.equals(lastWait) ? steps : 0;
    lastWait = now;
    requireRunning();
  }

  /** Whether the task must stop what it is doing. */
  boolean isOver() {
    return failure.isPresent()
        || firstPassed(deadlines).isPresent()
        || isOwnerOver()
        || cancelled.getAsBoolean()
        || busFault.get().isPresent();
  }

  /** The outermost, since it ends the others too. */
  private static Optional<Deadline> firstPassed(List<Deadline> deadlines) {
    for (int i = 0; i < deadlines.size(); i++) {
      if (deadlines.get(i).passed) {
        return Optional.of(deadlines.get(i));
      }
    }
    return Optional.empty();
  }

  private void requireRunning() {
    if (!isOver()) {
      return;
    }
    Optional<String> fault = busFault.get();
    if (fault.isPresent()) {
      throw new TestEnded(Verdict.DEVICE_ERROR, fault.get());
    } else if (cancelled.getAsBoolean()) {
      throw new TestEnded(Verdict.INTERRUPTED, "interrupted");
    } else if (isOwnerOver()) {
      throw blockEnded();
    }
    throw failure.isPresent() ? failure.get() : firstPassed(deadlines).orElseThrow();
  }

  @Override
  public void close() {
    limitTimer.cancel();
  }
}
