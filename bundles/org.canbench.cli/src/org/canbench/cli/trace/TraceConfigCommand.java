package org.canbench.cli.trace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.ObservedConfiguration;
import org.canbench.eds.DeviceFileResource;
import org.canbench.installation.BadInputException;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.FileErrors;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.SdoPart;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code canbench trace config}. */
@Command(
    name = "config",
    description = "Recovers what was written to a node, as a DCF.",
    footer = {
      "%nExample:",
      "  canbench trace config start-up.log --node 5 --eds drive.eds --out drive.dcf"
    })
public final class TraceConfigCommand extends TraceCommand {
  @Option(
      names = "--node",
      required = true,
      paramLabel = "N",
      converter = Converters.NodeId.class,
      description = "The node's ID.")
  private int node;

  @Option(
      names = "--eds",
      required = true,
      paramLabel = "FILE",
      description = "The node's device file.")
  private Path eds;

  @Option(names = "--out", required = true, paramLabel = "DCF", description = "The file to write.")
  private Path out;

  @Option(names = "--force", description = "Replaces the file if it exists.")
  private boolean force;

  @Mixin private DecodeOptions options;

  private final Set<String> buses = new TreeSet<>();

  public TraceConfigCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException, BadInputException {
    if (Files.exists(out) && !force) {
      throw BadInputException.plain(out + " exists already; --force replaces it");
    }
    ObservedConfiguration seen = new ObservedConfiguration(dictionary());
    options.forEach(reader, terminal, BusSettings.UNKNOWN, frame -> take(frame, seen));
    if (buses.size() != 1) {
      throw BadInputException.plain(
          buses.isEmpty()
              ? "the trace has no write that node " + node + " confirmed"
              : "node %d is on the channels %s; choose one with --filter bus=NAME"
                  .formatted(node, String.join(" and ", buses)));
    }
    try {
      List<String> lines = seen.saveAs(out);
      print(lines.stream().limit(1));
      terminal.report(json -> json.put("nodeId", node).put("file", out.toString()));
      lines.stream().skip(1).forEach(line -> terminal.err().println("note: " + line));
      return ExitStatus.DONE;
    } catch (IOException e) {
      throw BadInputException.plain("cannot write " + out + ": " + FileErrors.reason(e));
    }
  }

  private ObjectDictionary dictionary() throws BadInputException {
    try {
      return ObjectDictionary.of(DeviceFileResource.read(eds).deviceFile(), node);
    } catch (IOException e) {
      throw BadInputException.unreadable(eds, e);
    }
  }

  private void take(DecodedFrame frame, ObservedConfiguration seen) {
    Optional<SdoPart> write = frame.meaning.sdo().filter(SdoPart::writes);
    if (write.isEmpty() || frame.meaning.label().number() != node) {
      return;
    }
    SdoPart.Stage stage = write.get().stage();
    if (stage == SdoPart.Stage.GIVEN || stage == SdoPart.Stage.OPENED) {
      seen.requested(write.get().address());
    } else if (stage == SdoPart.Stage.DONE) {
      buses.add(frame.bus);
      seen.written(write.get().address(), frame.payload);
    } else if (stage == SdoPart.Stage.DONE_UNSEEN) {
      buses.add(frame.bus);
      seen.writtenUnseen(write.get().address());
    } else if (stage == SdoPart.Stage.REFUSED) {
      seen.refused(write.get().address());
    }
  }
}
