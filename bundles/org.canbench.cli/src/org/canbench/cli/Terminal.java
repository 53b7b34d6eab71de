package org.canbench.cli;

import java.io.PrintWriter;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.runner.Cancellation;

/** What a command has of its surroundings. */
public final class Terminal {
  private final PrintWriter out;
  private final PrintWriter err;
  private final Cancellation cancellation = new Cancellation();
  private volatile boolean guarded;
  private Language language;

  public Terminal(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  PrintWriter out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  /** Created on first use, since commands on EDS files do without it. */
  Language language() {
    if (language == null) {
      language = new Language(new Instruments());
    }
    return language;
  }

  /** From here on, an interruption waits for the command to wind down. */
  Cancellation guardAgainstInterruption() {
    guarded = true;
    return cancellation;
  }

  /** Asks the command to stop. Returns whether the process must wait for it. */
  public boolean interrupt() {
    cancellation.request();
    if (guarded) {
      err.println("Interrupted: taking the devices to their safe state.");
    }
    return guarded;
  }
}
