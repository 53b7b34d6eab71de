package org.canbench.cli.trace;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.cli.terminal.Terminal;
import org.canbench.device.Bench;
import org.canbench.device.dbc.Dbc;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.TextFile;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.MessageDecoder;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.filter.FrameTest;
import org.canbench.trace.format.MessageLog;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Option;

/** What a command knows about the devices in a trace, and which frames it wants. */
final class DecodeOptions {
  /** Takes one frame. */
  @FunctionalInterface
  interface FrameAction {
    void accept(DecodedFrame frame) throws IOException;
  }

  @Option(
      names = "--bench",
      paramLabel = "FILE",
      description = "Gives the devices their names, objects and units.")
  private Path bench;

  @Option(
      names = "--dbc",
      paramLabel = "FILE",
      description = "Describes the other traffic. May be repeated.")
  private List<Path> databases = List.of();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "That of the DBC files, such as GBK, Shift_JIS or windows-1250.")
  private String encoding;

  @Option(
      names = "--channel",
      paramLabel = "NAME=BUS",
      description = "Which bus of the bench a channel of the trace is. May be repeated.")
  private Map<String, String> channels = Map.of();

  @Option(
      names = "--filter",
      paramLabel = "EXPR",
      description = "Such as 'node=5 sdo', 'id=181..1FF time=2..3' or 'speed>100rpm'.")
  private String filterText = "";

  /** Decodes all frames, since each may explain a later one, and passes on those of the filter. */
  TraceDecoder forEach(
      TraceReader reader, Terminal terminal, BusSettings settings, FrameAction action)
      throws IOException, BadInputException {
    return forEach(reader, MessageLog.none(), terminal, settings, action);
  }

  /** The same, with the messages of instruments among the frames. */
  TraceDecoder forEach(
      TraceReader reader,
      MessageLog messages,
      Terminal terminal,
      BusSettings settings,
      FrameAction action)
      throws IOException, BadInputException {
    Filter filter = filter();
    TraceDecoder decoder = new TraceDecoder(options(terminal, settings));
    FrameTest test = filterText.isBlank() ? FrameTest.ALWAYS : filter.forStream();
    MessageDecoder messageDecoder = new MessageDecoder();
    DecodedFrame row = new DecodedFrame();
    MessageLog.Receiver receiver =
        message -> {
          messageDecoder.decode(message, row);
          if (test.passes(row)) {
            action.accept(row);
          }
        };
    for (DecodedFrame frame = new DecodedFrame(); reader.next(frame); ) {
      messages.before(frame.nanos, receiver);
      decoder.decode(frame);
      if (test.passes(frame)) {
        action.accept(frame);
      }
    }
    messages.before(Long.MAX_VALUE, receiver);
    messages.damage().lines().forEach(terminal.err()::println);
    decoder.finish();
    decoder
        .guesses()
        .forEach(
            guess ->
                terminal.err().println("note: " + guess + "; --channel NAME=BUS says otherwise"));
    filter.doubt().ifPresent(doubt -> terminal.err().println("warning: " + doubt));
    return decoder;
  }

  private Filter filter() throws BadInputException {
    try {
      return Filter.parse(filterText);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain("--filter: " + e.getMessage());
    }
  }

  private DecoderOptions options(Terminal terminal, BusSettings settings) throws BadInputException {
    Bench known = bench == null ? Bench.EMPTY : terminal.installation().readBench(bench);
    for (String name : channels.values()) {
      if (known.buses().stream().noneMatch(bus -> bus.name().equals(name))) {
        throw BadInputException.plain("--channel: there is no bench with a bus '" + name + "'");
      }
    }
    Optional<Charset> charset = Optional.ofNullable(encoding).flatMap(TextFile::charsetNamed);
    if (encoding != null && charset.isEmpty()) {
      throw BadInputException.plain("--encoding: '" + encoding + "' is no known encoding");
    }
    try {
      return new DecoderOptions(
          known, Dbc.read(databases, charset, terminal.err()::println), channels, settings);
    } catch (IOException e) {
      throw new BadInputException(e.getMessage());
    }
  }
}
