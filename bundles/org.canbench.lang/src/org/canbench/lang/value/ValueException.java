package org.canbench.lang.value;

/** A computation or conversion that has no result. The message is for the user. */
public final class ValueException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ValueException(String message) {
    super(message, null, false, false);
  }
}
