package org.canbench.report;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.canbench.installation.BusChoice;
import org.canbench.runner.Cancellation;
import org.canbench.runner.result.SafeOutcome;

/** A run's two streams. Lines reach them in order, and printing never waits for a reader. */
final class RunConsole implements AutoCloseable {
  /** How long a reader may keep the last words of a run waiting. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final PrintWriter out;
  private final PrintWriter err;
  private final Cancellation cancellation;
  private final Spooler spooler;
  private long dropped;

  RunConsole(PrintWriter out, PrintWriter err, BusChoice buses, Cancellation cancellation) {
    this.out = out;
    this.err = err;
    this.cancellation = cancellation;
    boolean simulated = buses.mode() == BusChoice.Mode.SIMULATED;
    spooler = new Spooler("console", () -> simulated && !cancellation.isRequested(), out::flush);
  }

  /** A line of which there may be any number. It is dropped if the reader is far behind. */
  void log(String line) {
    long missed = dropped;
    dropped =
        spooler.offer(
                2 * line.length(),
                () -> {
                  tellDropped(missed);
                  out.println(line);
                })
            ? 0
            : missed + 1;
  }

  private void tellDropped(long lines) {
    if (lines > 0) {
      out.printf(
          Locale.ROOT, "  … %,d lines were dropped, since nobody read them in time …%n", lines);
    }
  }

  /** The printing happens later, on another thread. */
  void print(Consumer<PrintWriter> printing) {
    long missed = dropped;
    dropped = 0;
    spooler.add(
        0,
        () -> {
          tellDropped(missed);
          printing.accept(out);
        });
  }

  void println(String line) {
    print(writer -> writer.println(line));
  }

  void error(String line) {
    spooler.add(
        0,
        () -> {
          out.flush();
          err.println(line);
          err.flush();
        });
  }

  /** Lets the lines so far appear before a question does. */
  void catchUp() {
    spooler.drain(Duration.ofMillis(100));
  }

  /** The last thing printed. It does not wait behind a standard output that nobody reads. */
  void alarm(List<SafeOutcome> unconfirmed) {
    if (!unconfirmed.isEmpty()) {
      spooler.drain(PATIENCE);
      try (Spooler direct = new Spooler("alarm", () -> false, err::flush)) {
        unconfirmed.forEach(outcome -> direct.add(0, () -> err.print(Wording.alarm(outcome))));
        direct.drain(PATIENCE);
      }
    }
  }

  /** Waits for a slow reader, unless the user has interrupted the run. */
  @Override
  public void close() {
    spooler.close();
    boolean drained = false;
    while (!drained) {
      drained = cancellation.isRequested() | spooler.drain(PATIENCE);
    }
  }
}
