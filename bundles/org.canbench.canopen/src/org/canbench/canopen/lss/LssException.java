package org.canbench.canopen.lss;

/** An LSS request that no device answered, or that one refused. */
public final class LssException extends Exception {
  private static final long serialVersionUID = 1L;

  public LssException(String message) {
    super(message, null, false, false);
  }
}
