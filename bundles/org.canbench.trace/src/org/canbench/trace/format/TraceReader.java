package org.canbench.trace.format;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.api.TraceFormatPlugin;
import org.canbench.model.file.Location;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.binary.BlfSource;
import org.canbench.trace.format.binary.PcapSource;
import org.canbench.trace.format.binary.PcapngSource;
import org.canbench.trace.format.mdf.MdfSource;
import org.canbench.trace.format.text.BadLine;
import org.canbench.trace.format.text.CandumpLog;
import org.canbench.trace.format.text.LineFormat;
import org.canbench.trace.format.text.Narrowed;
import org.canbench.trace.format.text.TextSource;
import org.canbench.transport.Frame;
import org.canbench.transport.plugin.Dropins;

/** Streams the frames of a trace file of any format, which it recognises by content. */
public final class TraceReader implements Closeable {
  private static final int SAMPLE = 1 << 16;

  /** How well a text format did on the start of a file. */
  private record Trial(TraceFormat format, LineFormat lines, int frames, long skipped) {
    static Trial of(TraceFormat format, LineFormat lines, byte[] head) throws IOException {
      Damage damage = new Damage("", () -> 0);
      TextSource source =
          new TextSource(
              Narrowed.of(new ByteArrayInputStream(head), head),
              lines,
              damage,
              () -> head.length == SAMPLE);
      int frames = 0;
      for (TraceFrame frame = new TraceFrame(); source.next(frame); ) {
        frames++;
      }
      return new Trial(format, lines, frames, damage.count());
    }
  }

  private final Unpacked input;
  private final Damage damage;
  private final FrameSource source;
  private final String format;
  private long count;
  private boolean ended;

  /** Fails for content that is no trace. {@code name} is for messages. */
  public TraceReader(InputStream raw, String name) throws IOException {
    this(raw, name, Optional.empty());
  }

  private TraceReader(InputStream raw, String name, Optional<Path> file) throws IOException {
    input = Unpacked.of(raw);
    damage = new Damage(name, () -> count);
    byte[] head = input.readNBytes(SAMPLE);
    InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), input);
    int magic = ByteBuffer.wrap(Arrays.copyOf(head, 4)).getInt();
    Optional<TraceFormatPlugin> plugged = PluggedSource.formatOf(head, damage);
    if (plugged.isPresent()) {
      format = plugged.get().name();
      source = new PluggedSource(plugged.get(), whole, damage);
    } else if (magic == ('L' << 24 | 'O' << 16 | 'G' << 8 | 'G')
        && head.length > 6
        && head[6] == 0) {
      format = TraceFormat.BLF.toString();
      source = new BlfSource(whole, damage);
    } else if (MdfSource.isStart(head)) {
      format = TraceFormat.MDF.toString();
      source = MdfSource.open(whole, file.filter(any -> !input.isPacked()), damage);
    } else if (PcapSource.isMagic(magic)) {
      format = TraceFormat.PCAP.toString();
      source = new PcapSource(whole, damage);
    } else if (magic == PcapngSource.SECTION
        && head.length > 8
        && (head[8] == 0x4D || head[8] == 0x1A)
        && head[6] == 0) {
      format = TraceFormat.PCAPNG.toString();
      source = new PcapngSource(whole, damage);
    } else {
      Trial best = bestFor(head);
      format = best.format.toString();
      LineFormat lines = best.format.lineFormat().orElseThrow();
      lines.learnFrom(best.lines);
      source = lines.sourceOf(Narrowed.of(whole, head), damage, input::isCut);
    }
  }

  public static TraceReader open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("this is a folder");
    }
    // Unlike a channel, this stream can also read a pipe.
    InputStream input =
        Files.isRegularFile(file) ? Files.newInputStream(file) : new FileInputStream(file.toFile());
    try {
      return new TraceReader(
          input, Location.nameOf(file), Optional.of(file).filter(Files::isRegularFile));
    } catch (IOException e) {
      input.close();
      throw e;
    }
  }

  /** The extensions of the files that plug-ins read. */
  public static List<String> pluginExtensions() {
    return Dropins.installed().traceFormats().stream().map(TraceFormatPlugin::extension).toList();
  }

  private static Trial bestFor(byte[] head) throws IOException {
    Trial best = null;
    for (TraceFormat format : TraceFormat.values()) {
      Optional<LineFormat> lines = format.lineFormat();
      // A format that reads every line has no rival.
      if (lines.isPresent() && (best == null || best.skipped > 0)) {
        Trial trial = Trial.of(format, lines.get(), head);
        if (best == null
            || trial.frames > best.frames
            || trial.frames == best.frames && trial.lines.signed && !best.lines.signed) {
          best = trial;
        }
      }
    }
    if (best == null || best.frames == 0 && best.skipped > 0 && !best.lines.signed) {
      throw new IOException(
          "this is no bus trace in a known format: "
              + Stream.of(TraceFormat.values())
                  .map(TraceFormat::toString)
                  .collect(Collectors.joining(", "))
              + Dropins.installed().excuse());
    }
    return best;
  }

  /** Reads one frame as cansend writes it. Throws an IllegalArgumentException for other text. */
  public static Frame parseFrame(String text) {
    byte[] bytes = text.replaceAll("\\s", "").getBytes(StandardCharsets.UTF_8);
    TraceFrame frame = new TraceFrame();
    try {
      CandumpLog.readFrame(bytes, 0, bytes.length, frame);
      BadLine.require(frame.kind != TraceFrame.Kind.ERROR, "an error frame");
      if (frame.kind == TraceFrame.Kind.FD) {
        Frame.requireFdLength(frame.length);
      }
      return frame.toFrame();
    } catch (BadLine e) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is no frame ("
              + e.getMessage()
              + "); write one such as 123#11 22, 701#R1, or 123##1 11 22 for CAN FD",
          e);
    }
  }

  /** Fills the frame. Returns false at the end. */
  public boolean next(TraceFrame frame) throws IOException {
    if (!ended && source.next(frame)) {
      frame.number = ++count;
      return true;
    }
    if (!ended && input.isCut()) {
      damage.add("the rest of the gzip data is cut off or damaged");
    }
    ended = true;
    return false;
  }

  /** The name of a {@link TraceFormat}, or of a plug-in's format. */
  public String format() {
    return format;
  }

  public Damage damage() {
    return damage;
  }

  /** Looped-back copies, which {@link #next} leaves out. */
  public long duplicates() {
    return source.duplicates();
  }

  public boolean hasTimes() {
    return source.hasTimes();
  }

  /** What to add to a frame's time to get nanoseconds since 1970; zero if the file does not say. */
  public long origin() {
    return source.origin();
  }

  @Override
  public void close() throws IOException {
    try (input) {
      source.close();
    }
  }
}
