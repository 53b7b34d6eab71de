package org.canbench.cli.commissioning;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Backup;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.model.file.FileErrors;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench config backup}. */
@Command(
    name = "backup",
    description = "Reads a node into a DCF.",
    footer = {
      "%nExamples:",
      "  canbench config backup 5 drive.dcf --eds drive.eds --bus socketcan:can0",
      "  canbench config backup drive drive.dcf --bench lab.bench --bus socketcan:can0"
    })
public final class ConfigBackupCommand extends NodeCommand {
  @Parameters(index = "1", paramLabel = "DCF", description = "The file to write.")
  private Path file;

  @Option(names = "--force", description = "Replaces the file if it exists.")
  private boolean force;

  public ConfigBackupCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus work(Network network, Master master, SdoEndpoint node)
      throws BadInputException, CommissioningException {
    if (Files.exists(file) && !force) {
      throw BadInputException.plain(file + " exists already; --force replaces it");
    }
    if (node.type().dictionary().entries().isEmpty()) {
      throw BadInputException.plain("no device file matches " + node + "; name one with --eds");
    }
    try {
      List<String> lines = Backup.of(master, node, file);
      network.print(lines.subList(0, 1));
      network.report(json -> json.put("nodeId", node.nodeId()).put("file", file.toString()));
      lines.stream().skip(1).forEach(line -> network.remark("note: " + line));
      return ExitStatus.DONE;
    } catch (IOException e) {
      throw BadInputException.plain("cannot write " + file + ": " + FileErrors.reason(e));
    }
  }
}
