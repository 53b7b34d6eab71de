package org.canbench.cli.trace;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.canbench.cli.terminal.Summary;
import org.canbench.cli.terminal.Terminal;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.TraceReader;
import org.canbench.trace.format.TraceSummary;
import org.canbench.trace.format.write.TraceWriter;
import picocli.CommandLine.Command;

/** {@code canbench trace info}. */
@Command(
    name = "info",
    description = "Says what a trace holds.",
    footer = {"%nExample:", "  canbench trace info bus.blf --json"})
public final class TraceInfoCommand extends TraceCommand {

  public TraceInfoCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException {
    TraceSummary summary = TraceSummary.of(reader);
    Summary info = new Summary(terminal, 18);
    info.add("format", reader.format());
    info.add("frames", summary.frames());
    info.add("extendedFrames", summary.extended());
    info.add("remoteFrames", summary.count(TraceFrame.Kind.REMOTE));
    info.add("fdFrames", summary.count(TraceFrame.Kind.FD));
    info.add("errorFrames", summary.count(TraceFrame.Kind.ERROR));
    info.add("duplicates", reader.duplicates());
    info.add("skippedLines", reader.damage().count());
    info.add("hasTimes", reader.hasTimes());
    info.add("durationSeconds", seconds(summary.durationNanos()));
    long start = reader.origin() + summary.startNanos();
    if (start >= TraceWriter.YEAR_2001) {
      info.add(
          "start",
          LocalDateTime.ofInstant(Instant.EPOCH.plusNanos(start), ZoneOffset.UTC)
              .truncatedTo(ChronoUnit.MILLIS)
              .toString());
      info.add("startZone", reader.origin() == 0 ? "UTC" : "as recorded");
    }
    info.add("channels", summary.buses());
    terminal.out().flush();
    return ExitStatus.DONE;
  }
}
