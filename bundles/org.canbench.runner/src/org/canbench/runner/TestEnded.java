package org.canbench.runner;

/** Unwinds a test or a safe block that cannot go on. */
final class TestEnded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A sequence can expect an abort or silence. After a guard, the safe state cannot wait. */
  enum Cause {
    ABORT,
    SILENCE,
    GUARD,
    OTHER
  }

  private final Verdict verdict;
  private final Cause kind;
  private final int abortCode;

  TestEnded(Verdict verdict, String message) {
    this(verdict, message, Cause.OTHER, 0);
  }

  TestEnded(Verdict verdict, String message, Cause kind, int abortCode) {
    super(message, null, false, false);
    this.verdict = verdict;
    this.kind = kind;
    this.abortCode = abortCode;
  }

  static TestEnded silence(String message) {
    return new TestEnded(Verdict.DEVICE_ERROR, message, Cause.SILENCE, 0);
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
