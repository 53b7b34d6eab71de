package org.canbench.canopen.lss;

/** An LSS request that no device answered, or that one refused. */
public sealed class LssException extends Exception {
  private static final long serialVersionUID = 1L;

  /** More than one device is selected. */
  public static final class Crowded extends LssException {
    private static final long serialVersionUID = 1L;

    Crowded() {
      super("more than one device answered, and all of them would be changed");
    }
  }

  public LssException(String message) {
    super(message, null, false, false);
  }
}
