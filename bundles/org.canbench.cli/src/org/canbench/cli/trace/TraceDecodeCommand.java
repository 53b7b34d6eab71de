package org.canbench.cli.trace;

import java.io.IOException;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.decode.LineWriter;
import org.canbench.trace.format.MessageLog;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code canbench trace decode}. */
@Command(
    name = "decode",
    description = "Prints one line for each frame, with what it means.",
    footer = {
      "%nExample:",
      "  canbench trace decode bus.log --bench lab.bench --filter 'node=ripple sdo'"
    })
public final class TraceDecodeCommand extends TraceCommand {
  @Mixin private DecodeOptions options;

  public TraceDecodeCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException, BadInputException {
    try (MessageLog messages = MessageLog.beside(file)) {
      if (terminal.wantsJson()) {
        beginJsonLines();
        options.forEach(
            reader,
            messages,
            terminal,
            BusSettings.UNKNOWN,
            frame -> printLine(json -> FrameJson.decoded(json, frame)));
        return ExitStatus.DONE;
      }
      LineWriter lines = new LineWriter(this::drain);
      options.forEach(reader, messages, terminal, BusSettings.UNKNOWN, lines::add);
      lines.flush();
      return ExitStatus.DONE;
    }
  }
}
