package org.canbench.cli.bus;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.connection.InstrumentException;
import org.canbench.connection.InstrumentLink;
import org.canbench.installation.BadInputException;
import org.canbench.installation.InstrumentAddress;
import org.canbench.model.file.FileErrors;
import org.canbench.report.Json;
import org.canbench.runner.Cancellation;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.scpi.Answer;
import org.canbench.transport.scpi.InstrumentMessage;
import org.canbench.transport.scpi.ScpiText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench scpi}. */
@Command(
    name = "scpi",
    description =
        "Sends one message to a SCPI instrument, and prints the answer. After a command it reads"
            + " the error queue.",
    footer = {
      "%nExamples:",
      "  canbench scpi tcp://127.0.0.1:5025 '*IDN?'",
      "  canbench scpi 'serial:/dev/ttyUSB0?baud=9600' 'VOLT 5'"
    })
public final class ScpiCommand implements Callable<Integer>, InstrumentLink.Observer {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "URI", description = InstrumentAddress.FORMS + ".")
  private String uri;

  @Parameters(index = "1", paramLabel = "COMMAND", description = "A command or a query.")
  private String message;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = Converters.Seconds.class,
      description = "How long to wait for an answer (default: 5s).")
  private Duration timeout = InstrumentLink.Habits.USUAL.timeout();

  @Option(
      names = "--raw",
      description = "Writes the bytes of a block as they are, and not as a list of numbers.")
  private boolean raw;

  @Option(names = "--no-error-queue", description = "For an instrument that lacks SYST:ERR?.")
  private boolean noErrorQueue;

  @Option(names = "--no-identity", description = "For an instrument that lacks *IDN?.")
  private boolean noIdentity;

  @Option(names = "--verbose", description = "Shows all traffic on standard error.")
  private boolean verbose;

  public ScpiCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException {
    RealTimeLoop events = new RealTimeLoop(Duration.ZERO);
    InstrumentLink link =
        new InstrumentLink(uri, checked().wayOn(events), new TaskLoop(events), this);
    link.describe(new InstrumentLink.Habits(timeout, !noErrorQueue, !noIdentity));
    Cancellation cancellation = terminal.guardAgainstInterruption("Interrupted.");
    Optional<Answer> answer;
    try {
      answer = link.exchange(message, false, new InstrumentLink.Caller(cancellation::isRequested));
    } catch (InstrumentException e) {
      if (cancellation.isRequested()) {
        return ExitStatus.INTERRUPTED.code();
      }
      throw new BusException(
          uri
              + " "
              + e.getMessage()
                  .replace("with noErrorQueue", "with --no-error-queue")
                  .replace("with noIdentity", "with --no-identity"));
    } finally {
      link.hangUp().join();
    }
    terminal.report(json -> describe(answer, json));
    if (answer.isPresent()) {
      print(answer.get());
    }
    return ExitStatus.DONE.code();
  }

  private InstrumentAddress checked() throws BadInputException {
    try {
      ScpiText.requireMessage(message);
      if (!uri.matches("(?i)\\s*(tcp|serial):[^?].*")) {
        throw new IllegalArgumentException(
            "'" + uri + "' is no instrument; write " + InstrumentAddress.FORMS);
      }
      return new InstrumentAddress(BusUri.parse(uri));
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
  }

  private void describe(Optional<Answer> answer, Json json) {
    json.put("sent", message)
        .put(
            "answer",
            answer.filter(Answer.Line.class::isInstance).map(line -> ((Answer.Line) line).text()))
        .put(
            "block",
            answer
                .filter(Answer.Block.class::isInstance)
                .map(
                    block ->
                        HexFormat.of().withUpperCase().formatHex(((Answer.Block) block).bytes())));
  }

  private void print(Answer answer) throws BadInputException {
    if (answer instanceof Answer.Line line) {
      terminal.out().println(line.text());
    } else if (answer instanceof Answer.Block block && raw) {
      try {
        terminal.rawOut().write(block.bytes());
      } catch (IOException e) {
        throw BadInputException.plain("cannot write the output: " + FileErrors.reason(e));
      }
    } else if (answer instanceof Answer.Block block) {
      for (int i = 0; i < block.bytes().length; i++) {
        terminal.out().print((i == 0 ? "" : ",") + (block.bytes()[i] & 0xFF));
      }
      terminal.out().println();
    }
  }

  @Override
  public void message(InstrumentMessage traffic) {
    if (verbose) {
      terminal.err().println((traffic.sent() ? "> " : "< ") + traffic.text());
    }
  }

  @Override
  public void warning(String text) {
    terminal.warn(text);
  }
}
