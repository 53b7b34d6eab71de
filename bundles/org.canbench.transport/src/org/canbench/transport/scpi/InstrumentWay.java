package org.canbench.transport.scpi;

/**
 * How one instrument is reached.
 *
 * @param lineEnd what ends a message to it
 * @param needsRemote whether it must be put under remote control before it obeys
 */
public record InstrumentWay(
    Kind kind, InstrumentPort.Opener opener, String lineEnd, boolean needsRemote) {
  /** What carries the messages. */
  public enum Kind {
    TCP,
    /** It has no connections, so an answer that an earlier program left may still come. */
    SERIAL,
    SIMULATED
  }
}
