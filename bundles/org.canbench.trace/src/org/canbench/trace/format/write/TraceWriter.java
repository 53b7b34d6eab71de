package org.canbench.trace.format.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileNames;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.text.Digits;

/** Writes frames in one format. Its output is whole after each {@link #flush}. */
public abstract class TraceWriter {
  /** Times from here on are taken as a wall clock, and earlier ones as counted from a start. */
  public static final long YEAR_2001 = 1_000_000_000 * Digits.SECOND;

  final TextBuffer text = new TextBuffer();

  private final Map<String, Integer> channels = new HashMap<>();
  private final Set<String> losses = new LinkedHashSet<>();
  private final OutputStream output;
  private boolean begun;
  private long base;

  TraceWriter(OutputStream output) {
    this.output = output;
  }

  /** Writes frames into a writer. */
  @FunctionalInterface
  public interface Job {
    void writeTo(TraceWriter writer) throws IOException;
  }

  /** By the extension of the name; a candump log for one that is not known. */
  public static TraceWriter of(String name, OutputStream output) {
    String extension = FileNames.extensionOf(name);
    return switch (extension) {
      case "asc" -> new AscWriter(output);
      case "trc" -> new TrcWriter(output);
      case "pcapng" -> new PcapngWriter(output);
      case "blf" -> new BlfWriter(output);
      case "csv" -> new CsvWriter(output);
      case "log", "txt", "candump" -> new CandumpWriter(output);
      default ->
          PluggedWriter.formatOf(extension)
              .<TraceWriter>map(format -> new PluggedWriter(format, output))
              .orElseGet(() -> new CandumpWriter(output));
    };
  }

  /** Replaces the file atomically, and returns what its format could not hold. */
  public static List<String> save(Path file, Job job) throws IOException {
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.gz$", "");
    if (!name.matches("(?is).*\\.(log|txt|candump|asc|blf|trc|pcapng|csv)")
        && PluggedWriter.formatOf(FileNames.extensionOf(name)).isEmpty()) {
      throw new IOException(
          "the name must end in .log, .asc, .blf, .trc, .pcapng or .csv, and may go on with .gz");
    }
    List<String> lost = new ArrayList<>();
    AtomicFile.stream(
        file,
        plain -> {
          OutputStream output = file.endsWith(name) ? plain : new GZIPOutputStream(plain, 1 << 16);
          TraceWriter writer =
              FileNames.extensionOf(name).equals("blf")
                  ? writeBlf(job, output)
                  : of(name, output).run(job);
          if (output instanceof GZIPOutputStream zipped) {
            zipped.finish();
          }
          lost.addAll(writer.losses);
        });
    return lost;
  }

  private TraceWriter run(Job job) throws IOException {
    job.writeTo(this);
    finish();
    return this;
  }

  /** The header has totals, so the frames wait in a temporary file. */
  private static TraceWriter writeBlf(Job job, OutputStream output) throws IOException {
    try (FileChannel frames =
        FileChannel.open(
            Files.createTempFile("canbench", ".blf"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      BlfWriter blf = new BlfWriter(Channels.newOutputStream(frames));
      TraceWriter writer = blf;
      writer.run(job);
      output.write(blf.header());
      Channels.newInputStream(frames.position(BlfWriter.FILE_HEADER)).transferTo(output);
      return writer;
    }
  }

  /** {@code origin} is that of the frame's {@code TraceReader}. */
  public final void write(TraceFrame frame, long origin) throws IOException {
    if (!begun) {
      // Headers have their time in milliseconds.
      long start =
          origin != 0
              ? Math.max(0, origin + Math.min(0, frame.nanos))
              : frame.nanos < YEAR_2001 ? 0 : frame.nanos;
      base = start / Digits.MILLISECOND * Digits.MILLISECOND;
      begin();
    }
    append(frame, origin + frame.nanos, origin + frame.nanos - base);
    if (text.isFull()) {
      text.drain(output);
    }
  }

  private void begin() throws IOException {
    begun = true;
    appendHeader(
        LocalDateTime.ofEpochSecond(
            base / Digits.SECOND, (int) (base % Digits.SECOND), ZoneOffset.UTC));
  }

  public final void flush() throws IOException {
    appendPending();
    text.drain(output);
    output.flush();
  }

  public final void finish() throws IOException {
    if (!begun) {
      begin();
    }
    appendFooter();
    flush();
  }

  void appendHeader(LocalDateTime start) throws IOException {}

  void appendFooter() throws IOException {}

  /** For a format that gathers frames into blocks. */
  void appendPending() {}

  /** {@code offset} counts from the start that the header has. */
  abstract void append(TraceFrame frame, long nanos, long offset) throws IOException;

  final void lose(boolean condition, String what) {
    if (condition) {
      losses.add(what);
    }
  }

  /** A bus whose name is a number from 1 keeps it; another gets the first that is free. */
  final int channelOf(String bus) {
    if (!channels.containsKey(bus)) {
      int number = bus.matches("[1-9]\\d{0,2}") ? Integer.parseInt(bus) : 1;
      while (channels.containsValue(number)) {
        number++;
      }
      channels.put(bus, number);
      lose(
          !bus.equals(Integer.toString(number)),
          "the name of the bus " + bus + ", which is now channel " + number);
    }
    return channels.get(bus);
  }
}
