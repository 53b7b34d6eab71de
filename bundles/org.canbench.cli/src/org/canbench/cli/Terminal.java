package org.canbench.cli;

import java.io.BufferedReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.util.stream.Stream;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Workshop;
import org.canbench.transport.live.Adapters;

/** What a command has of its surroundings. */
public final class Terminal {
  private final BufferedReader in;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Cancellation cancellation = new Cancellation();
  private volatile String farewell;
  private Language language;

  public Terminal(Reader in, PrintWriter out, PrintWriter err) {
    this.in = new BufferedReader(in);
    this.out = out;
    this.err = err;
  }

  /** What the user types, as it comes. */
  Stream<String> lines() {
    return in.lines();
  }

  PrintWriter out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  /** Created on first use, since many commands do without it. */
  Language language() {
    if (language == null) {
      language = new Language(new Instruments());
    }
    return language;
  }

  Workshop workshop() {
    return new Workshop(this::language, Instruments.behaviours(), Adapters::onClassPath);
  }

  /** From here on, an interruption prints this line and waits for the command to wind down. */
  Cancellation guardAgainstInterruption(String line) {
    farewell = line;
    return cancellation;
  }

  /** Asks the command to stop. Returns whether the process must wait for it. */
  public boolean interrupt() {
    cancellation.request();
    if (farewell != null) {
      err.println(farewell);
    }
    return farewell != null;
  }
}
