package org.canbench.canopen;

/** An SDO transfer that did not complete. */
public final class SdoException extends Exception {
  private static final long serialVersionUID = 1L;

  /** Silence and refusal call for different remedies, so they are told apart. */
  public enum Cause {
    /** The server aborted. */
    REFUSED,
    /** The server did not answer in time. */
    SILENT,
    /** The client aborted: the server broke the protocol, or the caller gave up. */
    ABANDONED
  }

  private final Cause kind;
  private final int abortCode;

  SdoException(Cause kind, int abortCode) {
    super(AbortCode.describe(abortCode), null, false, false);
    this.kind = kind;
    this.abortCode = abortCode;
  }

  /** For a server's dictionary to throw. */
  public static SdoException refusal(AbortCode code) {
    return new SdoException(Cause.REFUSED, code.code());
  }

  public Cause kind() {
    return kind;
  }

  public int abortCode() {
    return abortCode;
  }
}
