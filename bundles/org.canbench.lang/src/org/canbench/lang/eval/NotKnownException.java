package org.canbench.lang.eval;

/** An expression needs a value that is not to be had here, such as a reading before the run. */
public final class NotKnownException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NotKnownException() {
    super("the value is not known yet", null, false, false);
  }
}
