package org.canbench.device.value;

/** A computation or conversion that has no result. The message is for the user. */
public class ValueException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ValueException(String message) {
    super(message, null, false, false);
  }
}
