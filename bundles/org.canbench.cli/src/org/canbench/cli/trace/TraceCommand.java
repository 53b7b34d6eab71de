package org.canbench.cli.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.FileErrors;
import org.canbench.report.Json;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** What the commands that read a trace share. */
public abstract class TraceCommand implements Callable<Integer> {
  /** The word that groups the commands on traces. */
  @Command(
      name = "trace",
      description = "Reads, explains, converts, records and replays bus traces.",
      footer = {"%nExample:", "  canbench trace analyze bus.log"})
  public static final class Group {}

  /** The output could not be written, as against the trace not read. */
  private static final class OutputFailure extends IOException {
    private static final long serialVersionUID = 1L;

    OutputFailure(IOException cause) {
      super(FileErrors.reason(cause), cause);
    }
  }

  final Terminal terminal;
  final TextBuffer text = new TextBuffer();
  private OutputStream output;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "A trace in any known format, or - for standard input.")
  Path file;

  TraceCommand(Terminal terminal) {
    this.terminal = terminal;
    output = terminal.rawOut();
  }

  abstract ExitStatus process(TraceReader reader)
      throws IOException, BadInputException, BusException;

  @Override
  public final Integer call() throws BadInputException, BusException {
    try (TraceReader reader =
        file.toString().equals("-")
            ? new TraceReader(terminal.rawIn(), "-")
            : TraceReader.open(file)) {
      ExitStatus status = process(reader);
      drain(text);
      reader.damage().lines().forEach(terminal.err()::println);
      terminal.report(json -> json.put("skippedLines", reader.damage().count()));
      return status.code();
    } catch (OutputFailure e) {
      if (isClosedPipe(e)) {
        return ExitStatus.DONE.code();
      }
      throw BadInputException.plain("cannot write the output: " + e.getMessage());
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
  }

  /** The system words this in the user's language, so it is told by what it is not: a full disk. */
  static boolean isClosedPipe(IOException failure) {
    return !Files.isRegularFile(Path.of("/dev/stdout"))
        && !String.valueOf(failure.getMessage()).contains("space");
  }

  /** Writes {@link #text} out once there is much of it. */
  final void spill() throws IOException {
    if (text.isFull()) {
      drain(text);
    }
  }

  final void drain(TextBuffer lines) throws IOException {
    try {
      lines.drain(output);
    } catch (IOException e) {
      throw new OutputFailure(e);
    }
  }

  final void print(Stream<String> lines) {
    lines.forEach(line -> text.add(line).add('\n'));
  }

  /** Makes {@link #text} the place for JSON lines, in place of text for people. */
  final void beginJsonLines() {
    output = terminal.jsonLines();
  }

  final void printLine(Consumer<Json> fields) throws IOException {
    text.add(Json.of(fields).toString()).add('\n');
    spill();
  }

  static BigDecimal seconds(long nanos) {
    return BigDecimal.valueOf(nanos / 1000, 6);
  }
}
