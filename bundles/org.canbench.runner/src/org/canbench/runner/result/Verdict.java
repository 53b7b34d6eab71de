package org.canbench.runner.result;

/** How a test ended, from best to worst. */
public enum Verdict {
  PASSED("passed"),
  /** It ran to its end, but no check ran, so it has shown nothing. */
  NOT_CHECKED("not checked"),
  /** Not started, because an earlier test was interrupted or left a device in doubt. */
  SKIPPED("skipped"),
  FAILED("failed"),
  /** The sequence could not go on: a value out of range, a division by zero. */
  ERROR("error"),
  DEVICE_ERROR("device error"),
  INTERRUPTED("interrupted");

  private final String words;

  Verdict(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return words;
  }
}
