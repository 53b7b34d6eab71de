package org.canbench.cli.bus;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.canbench.cli.eds.EdsCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.installation.BadInputException;
import org.canbench.model.DataType;
import org.canbench.model.TypedValue;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code canbench sdo read}. */
@Command(
    name = "read",
    description = "Reads one object, and prints its value. Without a type it prints the bytes.",
    footer = {
      "%nExamples:",
      "  canbench sdo read 5 1018:1 --type u32 --hex --bus socketcan:can0",
      "  canbench sdo read 5 1F50:1 --block --out image.bin --bus socketcan:can0"
    })
public final class SdoReadCommand extends SdoCommand {
  @Option(names = "--hex", description = "Prints the value in hexadecimal.")
  private boolean hex;

  @Option(
      names = {"--out", "--file"},
      paramLabel = "FILE",
      description = "Saves the bytes, as for a DOMAIN.")
  private Path file;

  public SdoReadCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    Target target = target();
    if (file != null
        && (Files.isDirectory(file) || !Files.isDirectory(file.toAbsolutePath().getParent()))) {
      throw BadInputException.plain(
          "cannot write "
              + file
              + ": "
              + (Files.isDirectory(file) ? "it is a folder" : "its folder does not exist"));
    }
    byte[] bytes = transfer("the read of " + target, false, node -> node.read(target.address()));
    if (file != null) {
      EdsCommand.write(file, bytes);
      terminal.report(json -> json.put("size", bytes.length).put("file", file.toString()));
      terminal
          .out()
          .printf(Locale.ROOT, "Read %,d bytes of %s into %s%n", bytes.length, target, file);
      return ExitStatus.DONE.code();
    }
    DataType type = target.type().orElse(DataType.OCTET_STRING);
    if (type.isNumber() && bytes.length != type.size()) {
      String mismatch =
          "node "
              + nodeId
              + " sent "
              + bytes.length
              + (bytes.length == 1 ? " byte" : " bytes")
              + " for "
              + target
              + ", but "
              + type
              + " has "
              + type.size();
      if (bytes.length < type.size() || bytes.length > 4) {
        throw new BusException(mismatch);
      }
      terminal
          .err()
          .println(
              "warning: "
                  + mismatch
                  + ". These are the low ones of "
                  + TypedValue.hex(bytes, DataType.OCTET_STRING));
    }
    report(bytes, type);
    terminal.out().println(hex ? TypedValue.hex(bytes, type) : TypedValue.format(bytes, type));
    return ExitStatus.DONE.code();
  }
}
