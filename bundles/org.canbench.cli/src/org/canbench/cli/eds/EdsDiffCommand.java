package org.canbench.cli.eds;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.eds.Diff;
import org.canbench.eds.Difference;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code canbench eds diff}. */
@Command(
    name = "diff",
    description =
        "Lists what two device files mean differently. Exits with 1 if there is anything.",
    footer = {"%nExample:", "  canbench eds diff drive.eds drive.xdd"})
public final class EdsDiffCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "A")
  private Path before;

  @Parameters(index = "1", paramLabel = "B")
  private Path after;

  public EdsDiffCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    List<Difference> differences =
        Diff.ofDevices(EdsCommand.read(before).deviceFile(), EdsCommand.read(after).deviceFile());
    differences.forEach(terminal.out()::println);
    terminal.report(
        json ->
            json.list(
                "differences",
                differences,
                (item, difference) ->
                    item.put("place", difference.place())
                        .put("key", difference.key())
                        .put("before", difference.before())
                        .put("after", difference.after())));
    return (differences.isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED).code();
  }
}
