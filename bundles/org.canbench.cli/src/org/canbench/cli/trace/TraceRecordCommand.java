package org.canbench.cli.trace;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.canbench.cli.bus.BitRateOption;
import org.canbench.cli.bus.BusOptions;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusHealth;
import org.canbench.installation.BusTap;
import org.canbench.installation.ChosenBuses;
import org.canbench.model.file.FileErrors;
import org.canbench.report.Json;
import org.canbench.runner.Cancellation;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.format.write.TraceWriter;
import org.canbench.transport.BusException;
import org.canbench.transport.EventLoop;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench trace record}. */
@Command(
    name = "record",
    description = "Records buses until a limit or Ctrl-C. Sends nothing.",
    footer = {"%nExample:", "  canbench trace record bus.log --bus socketcan:can0 --duration 60s"})
public final class TraceRecordCommand implements Callable<Integer>, BusTap {

  /** A killed process loses no more than this. */
  private static final Duration FLUSH_PERIOD = Duration.ofMillis(100);

  private final Terminal terminal;
  private final BusHealth health;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description =
          "A candump log, unless it ends in .asc, .blf, .trc, .pcapng or .csv; standard output by"
              + " default.")
  private Path file;

  @Option(names = "--out", paramLabel = "FILE", description = "The same.")
  private Path out;

  @Option(
      names = "--bus",
      paramLabel = "[NAME=]URI",
      required = true,
      description = BusOptions.URIS + ". May be repeated.")
  private List<String> uris;

  @Mixin private BitRateOption bitRate;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = Converters.Seconds.class,
      description = "Stops after this time, such as 90s or 8h.")
  private Duration duration;

  @Option(names = "--count", paramLabel = "N", description = "Stops after so many frames.")
  private long count = Long.MAX_VALUE;

  private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
  private final TraceFrame frame = new TraceFrame();
  private TraceWriter format;
  private boolean inJsonLines;
  private long frames;

  public TraceRecordCommand(Terminal terminal) {
    this.terminal = terminal;
    health = new BusHealth(terminal.err()::println);
  }

  @Override
  public Integer call() throws BadInputException, BusException {
    BusChoice choice = bitRate.choose(uris);
    if (count < 1 || file != null && out != null) {
      throw BadInputException.plain(
          count < 1 ? "--count must be 1 or more" : "give one file to record into");
    }
    if (choice.mode() == BusChoice.Mode.SIMULATED && duration == null) {
      throw BadInputException.plain(
          "simulated time does not wait, so recording a simulation needs a --duration");
    }
    Bench bench = bitRate.benchOf(choice, terminal);
    Path path = file == null ? out : file;
    format = TraceWriter.of(String.valueOf(path), unwritten);
    inJsonLines = path == null && terminal.wantsJson();
    OutputStream standard = inJsonLines ? terminal.jsonLines() : terminal.rawOut();
    Cancellation cancellation = terminal.guardAgainstInterruption("Stopped.");
    try (Connection connection =
            ChosenBuses.forRecording(choice, bench, terminal.installation())
                .connect(bench, Duration.between(Instant.EPOCH, Instant.now()), this);
        OutputStream output =
            path == null ? OutputStream.nullOutputStream() : Files.newOutputStream(path)) {
      terminal
          .err()
          .println(
              "Recording "
                  + choice
                  + (choice.mode() == BusChoice.Mode.LIVE ? "" : " (" + choice.mode() + ")"));
      try {
        record(connection, path == null ? standard : output, cancellation);
      } finally {
        terminal.report(
            json ->
                json.put("mode", choice.mode())
                    .put("frames", frames)
                    .put("lostFrames", health.hasLostFrames())
                    .put("file", Optional.ofNullable(path).map(Path::toString)));
        terminal
            .err()
            .printf(
                Locale.ROOT,
                "Recorded %,d frames%s%n",
                frames,
                health.hasLostFrames() ? "" : "; none reported lost");
      }
      boolean whole = !health.hasLostFrames();
      health.report();
      if (connection.fault().isPresent()) {
        throw new BusException(connection.fault().get());
      }
      return (!whole
              ? ExitStatus.DEVICE_ERROR
              : cancellation.isRequested() ? ExitStatus.INTERRUPTED : ExitStatus.DONE)
          .code();
    } catch (IOException e) {
      if (path == null && TraceCommand.isClosedPipe(e)) {
        return ExitStatus.DONE.code();
      }
      throw BadInputException.plain(
          "cannot write " + Objects.toString(path, "the output") + ": " + FileErrors.reason(e));
    }
  }

  private void record(Connection connection, OutputStream output, Cancellation cancellation)
      throws IOException {
    EventLoop loop = connection.loop();
    Duration end = loop.now().plus(duration == null ? Duration.ofDays(36_500) : duration);
    BooleanSupplier over =
        () -> frames >= count || cancellation.isRequested() || connection.fault().isPresent();
    boolean last = false;
    while (!last) {
      Duration left = end.minus(loop.now());
      last =
          loop.runUntil(over, Collections.min(List.of(left, FLUSH_PERIOD)))
              || left.compareTo(FLUSH_PERIOD) <= 0;
      if (last) {
        format.finish();
      }
      format.flush();
      unwritten.writeTo(output);
      unwritten.reset();
    }
  }

  @Override
  public void frame(TraceRecord record) {
    frames++;
    frame.set(record);
    keepFrame();
  }

  @Override
  public void warning(String text) {
    terminal.warn(text);
  }

  @Override
  public void incident(BusIncident incident) {
    health.add(incident);
    if (frame.set(incident)) {
      keepFrame();
    }
  }

  private void keepFrame() {
    try {
      if (inJsonLines) {
        unwritten.write(
            (Json.of(json -> FrameJson.raw(json, frame)) + "\n").getBytes(StandardCharsets.UTF_8));
      } else {
        format.write(frame, 0);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("memory does not fail", e);
    }
  }
}
