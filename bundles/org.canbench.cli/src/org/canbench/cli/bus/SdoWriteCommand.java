package org.canbench.cli.bus;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.installation.BadInputException;
import org.canbench.model.DataType;
import org.canbench.model.TypedValue;
import org.canbench.model.file.TextFile;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench sdo write}. */
@Command(
    name = "write",
    description = "Writes one object, once.",
    footer = {
      "%nExamples:",
      "  canbench sdo write 5 1017 1000 --eds drive.eds --bus socketcan:can0",
      "  canbench sdo write 5 1F50:1 --file image.bin --block --bus socketcan:can0"
    })
public final class SdoWriteCommand extends SdoCommand {
  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "VALUE",
      description = "A number, a text, or hexadecimal bytes.")
  private String text;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "Sends the bytes of a file, as for a DOMAIN.")
  private Path file;

  @Option(names = "--segmented", description = "Uses segments even for up to four bytes.")
  private boolean segmented;

  public SdoWriteCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    if ((text == null) == (file == null)) {
      throw BadInputException.plain("give either a value or --file");
    }
    Target target = target();
    byte[] bytes = file == null ? parse(target) : load();
    if (target.type().filter(type -> type.isNumber() && type.size() != bytes.length).isPresent()) {
      throw BadInputException.plain(
          file + " has " + bytes.length + " bytes, but " + target + " is a " + target.type().get());
    }
    Optional<String> objection = target.entry().flatMap(entry -> entry.objectionTo(bytes));
    if (objection.isPresent()) {
      throw BadInputException.plain(
          "by the EDS, "
              + target
              + " "
              + objection.get()
              + ". Nothing was sent; with --type it would be");
    }
    transfer(
        "the write to " + target,
        segmented,
        node -> {
          node.write(target.address(), bytes);
          return bytes;
        });
    if (file == null) {
      report(bytes, target.type().orElseThrow());
    } else {
      terminal.report(json -> json.put("size", bytes.length).put("file", file.toString()));
    }
    terminal
        .out()
        .println(
            "Wrote "
                + (file == null ? text : String.format(Locale.ROOT, "%,d bytes", bytes.length))
                + " to "
                + target
                + " of node "
                + nodeId);
    return ExitStatus.DONE.code();
  }

  private byte[] parse(Target target) throws BadInputException {
    DataType type =
        target
            .type()
            .orElseThrow(
                () ->
                    BadInputException.plain(
                        "the type of "
                            + target
                            + " is not known; give --type, or an --eds that has it"));
    try {
      return TypedValue.parse(text, type, nodeId);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
  }

  private byte[] load() throws BadInputException {
    try (InputStream input = Files.newInputStream(file)) {
      return TextFile.readAtMost(input, SdoMessage.MAX_TRANSFER >> 20);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }
}
