package org.canbench.runner.engine;

import org.canbench.device.DeviceValues;
import org.canbench.device.value.ValueException;
import org.canbench.model.file.Location;
import org.canbench.runner.result.Verdict;

/** Unwinds a test or a safe block that cannot go on. */
final class TestEnded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What kind of end it is, which decides what may go on after it. */
  enum Cause {
    /** A refusal. A sequence can expect it. */
    ABORT,
    /** A sequence can expect it too. */
    SILENCE,
    /** Another failure of one command, such as a faulty answer or a value out of range. */
    COMMAND,
    /** After a guard, the safe state cannot wait for the teardown. */
    GUARD,
    OTHER;

    /** Whether a teardown or safe block may go on with its next statement. */
    boolean concernsOneCommand() {
      return this == ABORT || this == SILENCE || this == COMMAND;
    }
  }

  private final Verdict verdict;
  private final Cause kind;
  private final int abortCode;
  private final boolean placed;

  TestEnded(Verdict verdict, String message) {
    this(verdict, message, Cause.OTHER, 0, false);
  }

  private TestEnded(Verdict verdict, String message, Cause kind, int abortCode, boolean placed) {
    super(message, null, false, false);
    this.verdict = verdict;
    this.kind = kind;
    this.abortCode = abortCode;
    this.placed = placed;
  }

  static TestEnded silence(String message) {
    return new TestEnded(Verdict.DEVICE_ERROR, message, Cause.SILENCE, 0, false);
  }

  static TestEnded abort(String message, int code) {
    return new TestEnded(Verdict.DEVICE_ERROR, message, Cause.ABORT, code, false);
  }

  static TestEnded commandFailed(String message) {
    return new TestEnded(Verdict.DEVICE_ERROR, message, Cause.COMMAND, 0, false);
  }

  /** Every way in which work can end early, as one. */
  static TestEnded of(Throwable failure) {
    if (failure instanceof TestEnded ended) {
      return ended;
    } else if (failure instanceof DeviceValues.UnusableAnswerException) {
      return commandFailed(failure.getMessage());
    } else if (failure instanceof ValueException) {
      return new TestEnded(Verdict.ERROR, failure.getMessage(), Cause.COMMAND, 0, false);
    }
    return new TestEnded(Verdict.ERROR, OwnFaults.describe(failure));
  }

  TestEnded causedBy(Cause other) {
    return new TestEnded(verdict, getMessage(), other, abortCode, placed);
  }

  /** With the place before its message, unless it has one. */
  TestEnded at(Location place) {
    return placed
        ? this
        : new TestEnded(verdict, place + ": " + getMessage(), kind, abortCode, true);
  }

  Verdict verdict() {
    return verdict;
  }

  Cause cause() {
    return kind;
  }

  int abortCode() {
    return abortCode;
  }
}
