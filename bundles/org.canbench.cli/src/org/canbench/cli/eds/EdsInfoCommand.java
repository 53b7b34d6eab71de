package org.canbench.cli.eds;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Summary;
import org.canbench.cli.terminal.Terminal;
import org.canbench.eds.DeviceFileResource;
import org.canbench.installation.BadInputException;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.file.Problem;
import org.canbench.model.od.DeviceFile;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code canbench eds info}. */
@Command(
    name = "info",
    description = "Says which device a file describes, and how much it holds.",
    footer = {"%nExample:", "  canbench eds info drive.eds --json"})
public final class EdsInfoCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE")
  private Path path;

  public EdsInfoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    DeviceFileResource resource = EdsCommand.read(path);
    DeviceFile file = resource.deviceFile();
    List<Problem> problems = resource.problems();
    Summary info = new Summary(terminal, 17);
    info.add("format", resource.format().toString());
    for (String key :
        List.of("VendorName", "VendorNumber", "ProductName", "ProductNumber", "RevisionNumber")) {
      info.add(
          Character.toLowerCase(key.charAt(0)) + key.substring(1),
          Facts.get(file, "DeviceInfo", key).orElse(""));
    }
    Facts.nodeId(file).ifPresent(id -> info.add("nodeId", id));
    Facts.count(file, "SupportedModules", "NrOfEntries")
        .ifPresent(count -> info.add("modules", count));
    info.add("objects", file.getObjects().stream().filter(object -> !object.isImplied()).count());
    info.add(
        "entries",
        file.getObjects().stream().mapToInt(object -> Entries.leavesOf(object).size()).sum());
    info.add("errors", Problem.count(problems, Problem.Severity.ERROR));
    info.add("warnings", Problem.count(problems, Problem.Severity.WARNING));
    if (!terminal.wantsJson() && problems.size() > Problem.count(problems, Problem.Severity.NOTE)) {
      terminal.out().flush();
      terminal.err().println("'canbench check " + path + "' lists the errors and warnings.");
    }
    return ExitStatus.DONE.code();
  }
}
