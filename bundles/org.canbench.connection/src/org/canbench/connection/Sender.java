package org.canbench.connection;

/**
 * Something that transmits on a bus for a while.
 *
 * @param stop asks it to end; it may still send what it needs to end safely
 */
public record Sender(Kind kind, String name, Runnable stop) {
  /** Why it transmits. */
  public enum Kind {
    /** Frames that the user sends by hand, once or at a period. */
    FRAME,
    /** The reads of a watch list. */
    POLLING,
    /** A scan, a write, or other work that ends by itself. */
    JOB,
    RUN
  }
}
