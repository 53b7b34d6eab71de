package org.canbench.cli;

import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.runner.result.ExitStatus;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Spec;

/** {@code canbench completion}. */
@Command(
    name = "completion",
    description = "Prints a script that completes commands and options in bash and zsh.",
    footer = {"%nExample:", "  source <(canbench completion)"})
final class CompletionCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Spec private CommandLine.Model.CommandSpec command;

  CompletionCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    String script = AutoComplete.bash("canbench", command.root().commandLine());
    terminal.report(json -> json.put("script", script));
    terminal.out().print(terminal.wantsJson() ? "" : script);
    return ExitStatus.DONE.code();
  }
}
