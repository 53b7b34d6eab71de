package org.canbench.commissioning;

/** Work on a bus that was refused, or could not be finished. The message is for the user. */
public class CommissioningException extends Exception {
  private static final long serialVersionUID = 1L;

  public CommissioningException(String message) {
    super(message, null, false, false);
  }
}
