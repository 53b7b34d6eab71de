package org.canbench.cli;

import java.util.List;
import java.util.function.Function;
import org.canbench.cli.bus.AdaptersCheckCommand;
import org.canbench.cli.bus.AdaptersCommand;
import org.canbench.cli.bus.NmtControlCommand;
import org.canbench.cli.bus.ScpiCommand;
import org.canbench.cli.bus.SdoCommand;
import org.canbench.cli.bus.SdoReadCommand;
import org.canbench.cli.bus.SdoWriteCommand;
import org.canbench.cli.bus.SimCommand;
import org.canbench.cli.commissioning.ConfigBackupCommand;
import org.canbench.cli.commissioning.ConfigCommand;
import org.canbench.cli.commissioning.FirmwareCommand;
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
import picocli.CommandLine;

/**
 * All commands, in the order of the help. Reading the options of all takes half a second, so only
 * those on the way to the typed command are read.
 */
final class CommandTree {
  private record Word(String name, Function<Terminal, ?> command, List<Word> below) {}

  private static final List<Word> COMMANDS =
      List.of(
          word("run", RunCommand::new),
          word("safe", SafeCommand::new),
          word("results", ResultsCommand::new),
          word("check", CheckCommand::new),
          word(
              "eds",
              terminal -> new EdsCommand(),
              word("info", EdsInfoCommand::new),
              word("convert", EdsConvertCommand::new),
              word("set", EdsSetCommand::new),
              word("diff", EdsDiffCommand::new)),
          word("adapters", AdaptersCommand::new, word("check", AdaptersCheckCommand::new)),
          word(
              "sdo",
              terminal -> new SdoCommand.Group(),
              word("read", SdoReadCommand::new),
              word("write", SdoWriteCommand::new)),
          word("nmt", NmtControlCommand::new),
          word("scpi", ScpiCommand::new),
          word("scan", ScanCommand::new),
          word(
              "lss",
              terminal -> new LssScanCommand.Group(),
              word("scan", LssScanCommand::new),
              word("assign", LssAssignCommand::new)),
          word(
              "pdo",
              terminal -> new PdoShowCommand.Group(),
              word("show", PdoShowCommand::new),
              word("map", PdoMapCommand::new)),
          word(
              "config",
              terminal -> new ConfigCommand.Group(),
              word("plan", ConfigCommand.Plan::new),
              word("apply", ConfigCommand.Write::new),
              word("verify", ConfigCommand.Verify::new),
              word("store", ConfigCommand.Store::new),
              word("backup", ConfigBackupCommand::new)),
          word("firmware", FirmwareCommand::new),
          word("sim", SimCommand::new),
          word(
              "trace",
              terminal -> new TraceCommand.Group(),
              word("info", TraceInfoCommand::new),
              word("decode", TraceDecodeCommand::new),
              word("analyze", TraceAnalyzeCommand::new),
              word("signals", TraceSignalsCommand::new),
              word("config", TraceConfigCommand::new),
              word("convert", TraceConvertCommand::new),
              word("replay", TraceReplayCommand::new),
              word("record", TraceRecordCommand::new)),
          word("lsp", LspCommand::new),
          word("completion", CompletionCommand::new));

  private CommandTree() {}

  private static Word word(String name, Function<Terminal, ?> command, Word... below) {
    return new Word(name, command, List.of(below));
  }

  static boolean has(String name) {
    return COMMANDS.stream().anyMatch(word -> word.name.equals(name));
  }

  /** Adds the commands that the typed words need to the top one. */
  static CommandLine below(CommandLine top, Terminal terminal, List<String> typed) {
    // The script for completion lists them all.
    return add(top, COMMANDS, terminal, typed.indexOf("completion") == 0 ? List.of() : typed);
  }

  private static CommandLine add(
      CommandLine parent, List<Word> words, Terminal terminal, List<String> typed) {
    List<Word> named = words.stream().filter(word -> typed.indexOf(word.name) == 0).toList();
    List<String> rest = named.isEmpty() ? List.of() : typed.subList(1, typed.size());
    for (Word word : named.isEmpty() ? words : named) {
      CommandLine command = new CommandLine(word.command.apply(terminal));
      parent.addSubcommand(word.name, add(command, word.below, terminal, rest));
    }
    return parent;
  }
}
