package org.canbench.cli.bus;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.canopen.NodeIds;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodeStates;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench nmt}. */
@Command(
    name = "nmt",
    description = "Starts, stops or resets nodes, or shows the state of one.",
    footer = {
      "%nExamples:",
      "  canbench nmt start all --bus socketcan:can0",
      "  canbench nmt state 5 --bus socketcan:can0"
    })
public final class NmtControlCommand implements Callable<Integer> {
  private static final String WORDS =
      "start, stop, preoperational, reset, reset-communication or state";

  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "COMMAND", description = WORDS + ".")
  private String word;

  @Parameters(index = "1", paramLabel = "NODE", description = "A node ID, or all.")
  private String node;

  @Mixin private BusOptions bus;

  @Option(
      names = "--guard",
      description = "For state: asks by node guarding, instead of waiting for a heartbeat.")
  private boolean guard;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "3s",
      converter = Converters.Time.class,
      description = "How long to wait for a heartbeat or boot-up (default: ${DEFAULT-VALUE}).")
  private Duration timeout;

  public NmtControlCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    Optional<NmtCommand> command = commandNamed(word);
    if (command.isEmpty() && !word.equals("state")) {
      throw BadInputException.plain("'" + word + "' is no NMT command; write " + WORDS);
    }
    int nodeId;
    try {
      nodeId =
          command.isPresent() && node.matches("all|0") ? NmtCommand.ALL_NODES : NodeIds.parse(node);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
    try (OpenBus open = bus.open(terminal, Optional.empty())) {
      if (command.isPresent()) {
        if (nodeId == NmtCommand.ALL_NODES) {
          NodeStates.commandAll(open.master(), command.get(), timeout);
        } else {
          NodeStates.command(open.master(), nodeId, command.get(), timeout)
              .ifPresent(doubt -> terminal.err().println("warning: " + doubt));
        }
        // An adapter that refuses the frame breaks the bus within this time.
        open.master().await(open.master().bus()::isIdle, Duration.ofSeconds(2));
        terminal.report(json -> json.put("nodeId", nodeId).put("sent", command.get()));
        terminal
            .out()
            .println(
                "Sent "
                    + word
                    + " to "
                    + (nodeId == NmtCommand.ALL_NODES ? "all nodes" : "node " + nodeId));
      } else {
        NmtState state = stateOf(open.master(), nodeId);
        terminal.report(json -> json.put("nodeId", nodeId).put("state", state.toString()));
        terminal.out().println(state);
      }
    }
    return ExitStatus.DONE.code();
  }

  private static Optional<NmtCommand> commandNamed(String word) {
    return switch (word.toLowerCase(Locale.ROOT).replaceAll("[-_]", "")) {
      case "start", "operational" -> Optional.of(NmtCommand.START);
      case "stop" -> Optional.of(NmtCommand.STOP);
      case "preoperational", "preop" -> Optional.of(NmtCommand.ENTER_PRE_OPERATIONAL);
      case "reset", "resetnode" -> Optional.of(NmtCommand.RESET_NODE);
      case "resetcommunication", "resetcomm" -> Optional.of(NmtCommand.RESET_COMMUNICATION);
      default -> Optional.empty();
    };
  }

  private NmtState stateOf(Master master, int nodeId)
      throws BadInputException, CommissioningException {
    if (guard && !master.bus().carriesRemoteFrames()) {
      throw BadInputException.plain(
          "node guarding needs remote frames, which this adapter cannot send");
    }
    return guard
        ? NodeStates.byGuarding(master, nodeId, timeout)
        : NodeStates.byHeartbeat(master, nodeId, timeout);
  }
}
