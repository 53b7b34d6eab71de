package org.canbench.runner;

/** Unwinds a test or a safe block that cannot go on. */
final class TestEnded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Verdict verdict;

  TestEnded(Verdict verdict, String message) {
    super(message, null, false, false);
    this.verdict = verdict;
  }

  Verdict verdict() {
    return verdict;
  }
}
