package org.canbench.canopen.sdo;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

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
  private final Duration timeout;
  private final int strays;

  SdoException(Cause kind, int abortCode, Duration timeout, int strays) {
    this(kind, abortCode, AbortCode.describe(abortCode), timeout, strays);
  }

  SdoException(Cause kind, int abortCode, String cause, Duration timeout, int strays) {
    super(cause, null, false, false);
    this.kind = kind;
    this.abortCode = abortCode;
    this.timeout = timeout;
    this.strays = strays;
  }

  /** For a transfer whose caller gave up before it began. */
  public static SdoException abandoned() {
    return new SdoException(Cause.ABANDONED, AbortCode.GENERAL.code(), Duration.ZERO, 0);
  }

  /** For a server's dictionary to throw. */
  public static SdoException refusal(AbortCode code) {
    return refusal(code.code());
  }

  public static SdoException refusal(int code) {
    return new SdoException(Cause.REFUSED, code, Duration.ZERO, 0);
  }

  /**
   * The other side announced one size, and sent another. The abort code alone would blame the type.
   *
   * @param complete false if it may have had more to send
   */
  static SdoException wrongSize(long announced, long sent, boolean complete) {
    return refusal(
        sent > announced ? AbortCode.TOO_LONG : AbortCode.TOO_SHORT,
        "it announced "
            + announced
            + (announced == 1 ? " byte" : " bytes")
            + ", but sent "
            + (complete ? "" : "at least ")
            + sent);
  }

  static SdoException refusal(AbortCode code, String cause) {
    return new SdoException(
        Cause.REFUSED, code.code(), AbortCode.describe(cause, code.code()), Duration.ZERO, 0);
  }

  /** The outcome of a transfer that has ended. */
  public static byte[] valueOf(CompletableFuture<byte[]> transfer) throws SdoException {
    try {
      return transfer.join();
    } catch (CompletionException e) {
      throw (SdoException) e.getCause();
    }
  }

  public Cause kind() {
    return kind;
  }

  public int abortCode() {
    return abortCode;
  }

  public boolean is(AbortCode code) {
    return abortCode == code.code();
  }

  /** What the node did, to follow its name. {@code request} is such as "the read of 0x1000:0". */
  public String explain(String request) {
    return switch (kind) {
          case REFUSED -> "refused " + request + ": " + getMessage();
          case ABANDONED -> "gave a faulty answer to " + request + ": " + getMessage();
          case SILENT -> "did not answer " + request + " within " + timeout.toMillis() + " ms";
        }
        + (strays == 0
            ? ""
            : " (it sent " + strays + (strays == 1 ? " frame" : " frames") + " that did not fit)");
  }
}
