package org.canbench.transport;

/** Something that is due later. */
public interface Timer {
  /** A timer that is not running. */
  Timer NONE = () -> {};

  /** Has no effect on a timer that has already run out. */
  void cancel();
}
