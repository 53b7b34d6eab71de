package org.canbench.transport;

/** An adapter or bus that cannot be used. The message says what to do about it. */
public final class BusException extends Exception {
  private static final long serialVersionUID = 1L;

  public BusException(String message) {
    super(message);
  }
}
