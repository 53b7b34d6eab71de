package org.canbench.simulation.scpi;

import org.canbench.transport.scpi.ScpiError;

/** A simulated instrument does not take a command, and puts this into its error queue. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int code;

  public Refusal(int code, String text) {
    super(text, null, false, false);
    this.code = code;
  }

  public static Refusal outOfRange() {
    return new Refusal(-222, "Data out of range");
  }

  ScpiError entry() {
    return new ScpiError(code, getMessage());
  }
}
