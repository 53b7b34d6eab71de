package org.canbench.ui.trace;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.dbc.Dbc;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.TextFile;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.MessageDecoder;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.trace.format.MessageLog;
import org.canbench.trace.format.TraceReader;
import org.canbench.trace.store.FrameStore;
import org.canbench.transport.BusSettings;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.Job;
import org.osgi.framework.FrameworkUtil;

/** Reads a file into a trace's content, whose rows can be shown meanwhile. */
final class TraceLoader extends Job {
  private static final int BATCH = 1 << 16;
  private static final long RESERVE = 48 << 20;

  final TraceContent content =
      new TraceContent(
          new FrameStore(
              Platform.getStateLocation(FrameworkUtil.getBundle(TraceLoader.class)).toPath()),
          "loading…");

  private final Path file;
  private final List<Path> descriptions;
  private final List<String> notes = new ArrayList<>();
  private String decodedWith = "";

  /** {@code descriptions} are a bench and DBC files. */
  TraceLoader(Path file, List<Path> descriptions) {
    super("Reading " + file.getFileName());
    this.file = file;
    this.descriptions = descriptions;
  }

  @Override
  protected IStatus run(IProgressMonitor monitor) {
    try (TraceReader reader = TraceReader.open(file);
        MessageLog messages = MessageLog.beside(file)) {
      DecodedFrame frame = new DecodedFrame();
      boolean more = reader.next(frame);
      content.decodeWith(options(frame.bus));
      content.setOrigin(reader.origin());
      TraceDecoder decoder = content.decoder();
      MessageDecoder messageDecoder = new MessageDecoder();
      DecodedFrame row = new DecodedFrame();
      MessageLog.Receiver receiver =
          message -> {
            messageDecoder.decode(message, row);
            content.store.add(row, Optional.empty());
          };
      for (;
          more && (frame.number % BATCH != 0 || !monitor.isCanceled() && hasRoom());
          more = reader.next(frame)) {
        messages.before(frame.nanos, receiver);
        // Findings point to rows, and the messages have rows too.
        frame.number = content.store.end() + 1;
        decoder.decode(frame);
        content.store.add(frame, Optional.empty());
      }
      if (!more) {
        messages.before(Long.MAX_VALUE, receiver);
      }
      decoder.finish();
      notes.addAll(messages.damage().lines());
      notes.addAll(reader.damage().lines());
      notes.addAll(decoder.guesses());
      content.describe(
          reader.format()
              + decodedWith
              + (reader.damage().count() == 0 ? "" : "; " + reader.damage().count() + " skipped")
              + (reader.duplicates() == 0
                  ? ""
                  : "; " + reader.duplicates() + " looped-back copies left out")
              + (!more
                  ? ""
                  : monitor.isCanceled()
                      ? "; loading was cancelled"
                      : "; there is no room for the rest: cut the file with 'canbench trace convert"
                          + " --filter'"),
          notes);
    } catch (IOException e) {
      content.describe("cannot read " + file.getFileName() + ": " + FileErrors.reason(e), notes);
    }
    return Status.OK_STATUS;
  }

  /** Stops, and gives back the space that the frames have on disk. */
  void discard() {
    cancel();
    content.store.close();
  }

  /** Tables count their rows in an int. */
  private boolean hasRoom() {
    return content.store.fault().isEmpty()
        && content.store.end() < Integer.MAX_VALUE - 2 * BATCH
        && hasMemory();
  }

  private static boolean hasMemory() {
    Runtime runtime = Runtime.getRuntime();
    BooleanSupplier enough =
        () -> runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() > RESERVE;
    if (!enough.getAsBoolean()) {
      System.gc();
    }
    return enough.getAsBoolean();
  }

  /** A description that cannot be read costs its names, not the trace. */
  private DecoderOptions options(String firstChannel) {
    Map<Boolean, List<Path>> isDbc =
        descriptions.stream()
            .collect(
                Collectors.partitioningBy(
                    path -> FileNames.extensionOf(path.toString()).equals("dbc")));
    try {
      List<Path> benches = descriptions.isEmpty() ? neighbours(firstChannel) : isDbc.get(false);
      DecoderOptions options =
          new DecoderOptions(
              benches.isEmpty() ? Bench.EMPTY : Shared.installation().readBench(benches.get(0)),
              Dbc.read(isDbc.get(true), Optional.empty(), problem -> notes.add(problem.toString())),
              Map.of(),
              BusSettings.UNKNOWN);
      decodedWith =
          Stream.concat(benches.stream().limit(1), isDbc.get(true).stream())
              .map(path -> ", with " + path.getFileName())
              .collect(Collectors.joining());
      return options;
    } catch (IOException | BadInputException e) {
      notes.add(e.getMessage());
      decodedWith = ", without its faulty description";
      return DecoderOptions.of(Bench.EMPTY);
    }
  }

  /** Benches beside the trace or its folder that have a bus of that name, as after a run. */
  private List<Path> neighbours(String channel) throws IOException {
    Pattern bus = Pattern.compile("\\bbus\\s+" + Pattern.quote(channel) + "\\s+\\d");
    List<Path> found = new ArrayList<>();
    for (Path folder :
        Stream.iterate(file.toAbsolutePath().getParent(), Objects::nonNull, Path::getParent)
            .limit(2)
            .filter(Files::isReadable)
            .toList()) {
      try (DirectoryStream<Path> benches = Files.newDirectoryStream(folder, "*.bench")) {
        for (Path bench : benches) {
          if (Files.isRegularFile(bench)
              && bus.matcher(TextFile.decode(Files.readAllBytes(bench)).text()).find()) {
            found.add(bench);
          }
        }
      }
    }
    return found.size() == 1 ? found : List.of();
  }
}
