package org.canbench.cli.lsp;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.instruments.Instruments;
import org.canbench.lang.ide.EditorServices;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code canbench lsp}. */
@Command(
    name = "lsp",
    description = "Serves the language to an editor, on standard input and output.",
    footer = {"%nExample:", "  canbench lsp"})
public final class LspCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--stdio", description = "Changes nothing; some editors always pass it.")
  private boolean stdio;

  public LspCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    if (terminal.wantsJson()) {
      throw BadInputException.plain("lsp speaks its own protocol, and takes no --json");
    }
    Path library = Path.of(System.getProperty("user.home"), ".canbench", "library");
    return Server.serve(
            new EditorServices(new Instruments(), library), terminal.rawIn(), terminal.rawOut())
        ? ExitStatus.DONE.code()
        : ExitStatus.FAILED.code();
  }
}
