package org.canbench.cli;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.canbench.cli.bus.AdaptersCommand;
import org.canbench.cli.bus.NmtControlCommand;
import org.canbench.cli.bus.ScpiCommand;
import org.canbench.cli.bus.SdoCommand;
import org.canbench.cli.bus.SdoReadCommand;
import org.canbench.cli.bus.SdoWriteCommand;
import org.canbench.cli.bus.SimCommand;
import org.canbench.cli.commissioning.ConfigBackupCommand;
import org.canbench.cli.commissioning.ConfigCommand;
import org.canbench.cli.commissioning.LssAssignCommand;
import org.canbench.cli.commissioning.LssScanCommand;
import org.canbench.cli.commissioning.PdoMapCommand;
import org.canbench.cli.commissioning.PdoShowCommand;
import org.canbench.cli.commissioning.ScanCommand;
import org.canbench.cli.eds.EdsCommand;
import org.canbench.cli.eds.EdsConvertCommand;
import org.canbench.cli.eds.EdsDiffCommand;
import org.canbench.cli.eds.EdsInfoCommand;
import org.canbench.cli.eds.EdsSetCommand;
import org.canbench.cli.lsp.LspCommand;
import org.canbench.cli.run.CheckCommand;
import org.canbench.cli.run.ResultsCommand;
import org.canbench.cli.run.RunCommand;
import org.canbench.cli.run.SafeCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.cli.trace.TraceAnalyzeCommand;
import org.canbench.cli.trace.TraceCommand;
import org.canbench.cli.trace.TraceConfigCommand;
import org.canbench.cli.trace.TraceConvertCommand;
import org.canbench.cli.trace.TraceDecodeCommand;
import org.canbench.cli.trace.TraceInfoCommand;
import org.canbench.cli.trace.TraceRecordCommand;
import org.canbench.cli.trace.TraceReplayCommand;
import org.canbench.cli.trace.TraceSignalsCommand;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.CommissioningException;
import org.canbench.device.value.ValueException;
import org.canbench.installation.BadInputException;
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
    // It would warn of a lone quote in a value, such as --set rack=19".
    CommandLine.tracer().setLevel(CommandLine.TraceLevel.OFF);
    if (asksForJson(List.of(arguments))) {
      terminal.useJson();
    }
    try {
      // Reading the options of all commands takes half a second, which every run would pay.
      CommandLine commands =
          switch (arguments.length == 0 ? "" : arguments[0]) {
            case "run" -> onlyRun(terminal);
            case "results" ->
                new CommandLine(new CanbenchCommand()).addSubcommand(new ResultsCommand(terminal));
            case "trace" -> onlyTrace(terminal, arguments.length == 1 ? "" : arguments[1]);
            default -> all(terminal);
          };
      terminal.outcome().complete(attached(commands, terminal).execute(arguments));
      return terminal.outcome().join();
    } finally {
      terminal.finish();
    }
  }

  private static boolean asksForJson(List<String> words) {
    List<String> options = words.contains("--") ? words.subList(0, words.indexOf("--")) : words;
    return options.contains("--json")
        && Collections.disjoint(options, List.of("-h", "--help", "-V", "--version"));
  }

  private static CommandLine onlyRun(Terminal terminal) {
    return new CommandLine(new CanbenchCommand()).addSubcommand(new RunCommand(terminal));
  }

  private static CommandLine onlyTrace(Terminal terminal, String word) {
    CommandLine group =
        switch (word) {
          case "info" -> traceGroup().addSubcommand(new TraceInfoCommand(terminal));
          case "decode" -> traceGroup().addSubcommand(new TraceDecodeCommand(terminal));
          default -> allOfTrace(terminal);
        };
    return new CommandLine(new CanbenchCommand()).addSubcommand(group);
  }

  private static CommandLine traceGroup() {
    return new CommandLine(new TraceCommand.Group());
  }

  private static CommandLine allOfTrace(Terminal terminal) {
    return traceGroup()
        .addSubcommand(new TraceInfoCommand(terminal))
        .addSubcommand(new TraceDecodeCommand(terminal))
        .addSubcommand(new TraceAnalyzeCommand(terminal))
        .addSubcommand(new TraceSignalsCommand(terminal))
        .addSubcommand(new TraceConfigCommand(terminal))
        .addSubcommand(new TraceConvertCommand(terminal))
        .addSubcommand(new TraceReplayCommand(terminal))
        .addSubcommand(new TraceRecordCommand(terminal));
  }

  private static CommandLine all(Terminal terminal) {
    return onlyRun(terminal)
        .addSubcommand(new ResultsCommand(terminal))
        .addSubcommand(new SafeCommand(terminal))
        .addSubcommand(new CheckCommand(terminal))
        .addSubcommand(
            new CommandLine(new EdsCommand())
                .addSubcommand(new EdsInfoCommand(terminal))
                .addSubcommand(new EdsConvertCommand(terminal))
                .addSubcommand(new EdsSetCommand(terminal))
                .addSubcommand(new EdsDiffCommand(terminal)))
        .addSubcommand(new AdaptersCommand(terminal))
        .addSubcommand(
            new CommandLine(new SdoCommand.Group())
                .addSubcommand(new SdoReadCommand(terminal))
                .addSubcommand(new SdoWriteCommand(terminal)))
        .addSubcommand(new NmtControlCommand(terminal))
        .addSubcommand(new ScpiCommand(terminal))
        .addSubcommand(new ScanCommand(terminal))
        .addSubcommand(
            new CommandLine(new LssScanCommand.Group())
                .addSubcommand(new LssScanCommand(terminal))
                .addSubcommand(new LssAssignCommand(terminal)))
        .addSubcommand(
            new CommandLine(new PdoShowCommand.Group())
                .addSubcommand(new PdoShowCommand(terminal))
                .addSubcommand(new PdoMapCommand(terminal)))
        .addSubcommand(
            new CommandLine(new ConfigCommand.Group())
                .addSubcommand(new ConfigCommand.Plan(terminal))
                .addSubcommand(new ConfigCommand.Write(terminal))
                .addSubcommand(new ConfigCommand.Verify(terminal))
                .addSubcommand(new ConfigCommand.Store(terminal))
                .addSubcommand(new ConfigBackupCommand(terminal)))
        .addSubcommand(new SimCommand(terminal))
        .addSubcommand(allOfTrace(terminal))
        .addSubcommand(new LspCommand(terminal))
        .addSubcommand(new CompletionCommand(terminal));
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
