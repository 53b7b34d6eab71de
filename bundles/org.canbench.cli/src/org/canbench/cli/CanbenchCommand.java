package org.canbench.cli;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.CommissioningException;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BadInputException;
import org.canbench.model.od.OdPackage;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top of the command line. The start script opens the workbench; all else arrives here. */
@Command(
    name = "canbench",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    version = "Canbench 0.1.0",
    description =
        "Commissions and tests CAN and CANopen equipment. With no command, or with only a file or"
            + " folder, opens the workbench.",
    footer = {"%nExample:", "  canbench run examples/ripple-sweep --out results"},
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:done",
      "1:a test or check failed",
      "2:bad usage or an unreadable file",
      "3:a bus or device error",
      "130:interrupted"
    })
public final class CanbenchCommand {
  /** Declared for the help and the parser. It takes effect before them, to cover bad usage too. */
  @Option(
      names = "--json",
      arity = "0",
      scope = ScopeType.INHERIT,
      description = "Prints the result as JSON, and all other text on standard error.")
  private boolean json;

  private CanbenchCommand() {}

  public static int execute(Terminal terminal, String... arguments) {
    if (asksForJson(List.of(arguments))) {
      terminal.useJson();
    }
    CompletableFuture<Void> loading = loadAhead(terminal, List.of(arguments));
    // It would warn of a lone quote in a value, such as --set rack=19".
    CommandLine.tracer().setLevel(CommandLine.TraceLevel.OFF);
    try {
      CommandLine commands =
          CommandTree.below(new CommandLine(new CanbenchCommand()), terminal, List.of(arguments));
      commands.setExecutionStrategy(
          parsed -> {
            // Two threads that initialise EMF at once can block each other.
            loading.join();
            return new CommandLine.RunLast().execute(parsed);
          });
      terminal.outcome().complete(attached(commands, terminal).execute(arguments));
      return terminal.outcome().join();
    } finally {
      terminal.finish();
    }
  }

  /** Loads on another core what the command will need, while this one reads the options. */
  private static CompletableFuture<Void> loadAhead(Terminal terminal, List<String> words) {
    if (words.indexOf("run") == 0 || words.contains("--bench")) {
      return CompletableFuture.runAsync(terminal::language);
    }
    return words.indexOf("eds") == 0
        ? CompletableFuture.runAsync(() -> OdPackage.eINSTANCE.getName())
        : CompletableFuture.completedFuture(null);
  }

  private static boolean asksForJson(List<String> words) {
    List<String> options = words.contains("--") ? words.subList(0, words.indexOf("--")) : words;
    return options.contains("--json")
        && Collections.disjoint(options, List.of("-h", "--help", "-V", "--version"));
  }

  private static CommandLine attached(CommandLine commands, Terminal terminal) {
    return commands
        .setOut(terminal.out())
        .setErr(terminal.err())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((error, typed) -> badUsage(terminal, error))
        .setExecutionExceptionHandler((error, command, parsed) -> failure(terminal, error).code());
  }

  private static ExitStatus failure(Terminal terminal, Exception error) {
    terminal.out().flush();
    if (error instanceof CancellationException
        || error instanceof CommissioningException && terminal.isInterrupted()) {
      return ExitStatus.INTERRUPTED;
    }
    if (error instanceof BusException
        || error instanceof CommissioningException
        || error instanceof ValueException) {
      terminal.fail("error: " + error.getMessage());
      return error instanceof ValueException || error instanceof Apply.NoBackupException
          ? ExitStatus.BAD_INPUT
          : ExitStatus.DEVICE_ERROR;
    }
    terminal.fail(
        error instanceof BadInputException
            ? error.getMessage()
            : "error: a fault in Canbench itself: " + error);
    return ExitStatus.BAD_INPUT;
  }

  private static int badUsage(Terminal terminal, ParameterException error) {
    boolean unknownWord =
        error.getCommandLine().getParent() == null
            && error instanceof UnmatchedArgumentException unmatched
            && !unmatched.isUnknownOption();
    terminal.fail(
        "error: "
            + (unknownWord
                ? "'"
                    + ((UnmatchedArgumentException) error).getUnmatched().get(0)
                    + "' is no command, file or folder"
                : error.getMessage()));
    terminal
        .err()
        .println("See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_INPUT.code();
  }
}
