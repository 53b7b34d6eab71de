package org.canbench.cli.trace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.FileErrors;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.format.TraceReader;
import org.canbench.trace.format.write.TraceWriter;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code canbench trace convert}. */
@Command(
    name = "convert",
    description = "Writes a trace in another format.",
    footer = {"%nExample:", "  canbench trace convert bus.blf node5.pcapng --filter node=5"})
public final class TraceConvertCommand extends TraceCommand {
  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "Ends in .log, .asc, .blf, .trc, .pcapng or .csv; .gz may follow.")
  private Path out;

  @Mixin private DecodeOptions options;

  private long frames;

  public TraceConvertCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException, BadInputException {
    if (Files.exists(out) && Files.exists(file) && Files.isSameFile(file, out)) {
      throw BadInputException.plain(
          "give the result another name than the trace, so that nothing is lost");
    }
    try {
      TraceWriter.save(out, writer -> copy(reader, writer))
          .forEach(loss -> terminal.err().println("note: this format does not keep " + loss));
    } catch (IOException e) {
      throw e.getCause() instanceof BadInputException bad
          ? bad
          : BadInputException.plain("cannot write " + out + ": " + FileErrors.reason(e));
    }
    terminal.report(json -> json.put("frames", frames).put("file", out.toString()));
    terminal.err().printf(Locale.ROOT, "Wrote %,d frames to %s%n", frames, out);
    return ExitStatus.DONE;
  }

  private void copy(TraceReader reader, TraceWriter writer) throws IOException {
    try {
      options.forEach(
          reader,
          terminal,
          BusSettings.UNKNOWN,
          frame -> {
            frames++;
            writer.write(frame, reader.origin());
          });
    } catch (BadInputException e) {
      throw new IOException(e);
    }
  }
}
