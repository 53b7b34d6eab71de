package org.canbench.cli.terminal;

import java.io.PrintWriter;
import java.time.Duration;

/**
 * Progress on standard error: one line that changes on a terminal, and a line each second in a log.
 */
public final class ProgressLine {
  private static final long LOG_PERIOD = Duration.ofSeconds(1).toNanos();

  private final PrintWriter err;
  private final boolean overwrites = System.console() != null;
  private long lastShown = System.nanoTime() - LOG_PERIOD;
  private int width;

  public ProgressLine(Terminal terminal) {
    err = terminal.err();
  }

  public void show(String text) {
    if (overwrites) {
      width = Math.max(width, text.length());
      err.print("\r" + text + " ".repeat(width - text.length()));
    } else if (System.nanoTime() - lastShown >= LOG_PERIOD) {
      lastShown = System.nanoTime();
      err.println(text);
    }
    err.flush();
  }

  public void end() {
    if (width > 0) {
      err.print("\r" + " ".repeat(width) + "\r");
      err.flush();
      width = 0;
    }
  }
}
