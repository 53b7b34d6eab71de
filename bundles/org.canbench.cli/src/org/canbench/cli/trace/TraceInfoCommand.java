package org.canbench.cli.trace;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.canbench.cli.terminal.Terminal;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.TraceReader;
import org.canbench.trace.format.TraceSummary;
import org.canbench.trace.format.write.TraceWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code canbench trace info}. */
@Command(
    name = "info",
    description = "Says what a trace holds.",
    footer = {"%nExample:", "  canbench trace info bus.blf --json"})
public final class TraceInfoCommand extends TraceCommand {
  @Option(names = "--json", description = "Prints JSON for scripts.")
  private boolean json;

  public TraceInfoCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException {
    TraceSummary summary = TraceSummary.of(reader);
    JsonObject info = new JsonObject();
    info.addProperty("format", reader.format().toString());
    info.addProperty("frames", summary.frames());
    info.addProperty("extendedFrames", summary.extended());
    info.addProperty("remoteFrames", summary.count(TraceFrame.Kind.REMOTE));
    info.addProperty("fdFrames", summary.count(TraceFrame.Kind.FD));
    info.addProperty("errorFrames", summary.count(TraceFrame.Kind.ERROR));
    info.addProperty("duplicates", reader.duplicates());
    info.addProperty("skippedLines", reader.damage().count());
    info.addProperty("hasTimes", reader.hasTimes());
    info.addProperty("durationSeconds", seconds(summary.durationNanos()));
    long start = reader.origin() + summary.startNanos();
    if (start >= TraceWriter.YEAR_2001) {
      info.addProperty(
          "start",
          LocalDateTime.ofInstant(Instant.EPOCH.plusNanos(start), ZoneOffset.UTC)
              .truncatedTo(ChronoUnit.MILLIS)
              .toString());
      info.addProperty("startZone", reader.origin() == 0 ? "UTC" : "as recorded");
    }
    JsonArray channels = new JsonArray();
    summary.buses().forEach(channels::add);
    info.add("channels", channels);
    if (json) {
      print(info);
    } else {
      print(
          info.entrySet().stream()
              .map(
                  field ->
                      String.format(
                              "%-18s%s",
                              field.getKey().replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT)
                                  + ":",
                              field.getValue() == channels
                                  ? String.join(", ", summary.buses())
                                  : field.getValue().getAsString())
                          .strip()));
    }
    return ExitStatus.DONE;
  }
}
