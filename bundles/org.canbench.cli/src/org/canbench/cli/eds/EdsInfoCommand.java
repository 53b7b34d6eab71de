package org.canbench.cli.eds;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.eds.DeviceFileResource;
import org.canbench.installation.BadInputException;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.file.Problem;
import org.canbench.model.od.DeviceFile;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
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

  @Option(names = "--json", description = "Prints JSON for scripts.")
  private boolean json;

  public EdsInfoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    DeviceFileResource resource = EdsCommand.read(path);
    DeviceFile file = resource.deviceFile();
    List<Problem> problems = resource.problems();
    JsonObject info = new JsonObject();
    info.addProperty("format", resource.format().toString());
    for (String key :
        List.of("VendorName", "VendorNumber", "ProductName", "ProductNumber", "RevisionNumber")) {
      info.addProperty(
          Character.toLowerCase(key.charAt(0)) + key.substring(1),
          Facts.get(file, "DeviceInfo", key).orElse(""));
    }
    Facts.nodeId(file).ifPresent(id -> info.addProperty("nodeId", id));
    Facts.count(file, "SupportedModules", "NrOfEntries")
        .ifPresent(count -> info.addProperty("modules", count));
    info.addProperty(
        "objects", file.getObjects().stream().filter(object -> !object.isImplied()).count());
    info.addProperty(
        "entries",
        file.getObjects().stream().mapToInt(object -> Entries.leavesOf(object).size()).sum());
    info.addProperty("errors", Problem.count(problems, Problem.Severity.ERROR));
    info.addProperty("warnings", Problem.count(problems, Problem.Severity.WARNING));
    if (json) {
      terminal
          .out()
          .println(
              new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(info));
    } else {
      info.asMap()
          .forEach(
              (key, value) ->
                  terminal
                      .out()
                      .println(
                          String.format(
                                  "%-17s%s",
                                  key.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT) + ":",
                                  value.getAsString())
                              .strip()));
      if (problems.size() > Problem.count(problems, Problem.Severity.NOTE)) {
        terminal.out().flush();
        terminal.err().println("'canbench check " + path + "' lists the errors and warnings.");
      }
    }
    return ExitStatus.DONE.code();
  }
}
