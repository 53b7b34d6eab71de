package org.canbench.connection;

/** A message to an instrument has failed. The text follows the instrument's name. */
public final class InstrumentException extends Exception {
  private static final long serialVersionUID = 1L;

  /** What has happened. */
  public enum Cause {
    /** Its error queue says that it has not taken the command. */
    REFUSED,
    SILENT,
    /** There is no connection, an answer makes no sense, or the caller gave up. */
    FAILED
  }

  private final Cause kind;
  private final int code;

  InstrumentException(Cause kind, String message) {
    this(kind, message, 0);
  }

  InstrumentException(Cause kind, String message, int code) {
    super(message, null, false, false);
    this.kind = kind;
    this.code = code;
  }

  public Cause kind() {
    return kind;
  }

  /** That of the first entry in the error queue, for a refusal. */
  public int code() {
    return code;
  }
}
