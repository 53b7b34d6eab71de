package org.canbench.cli.commissioning;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.canbench.canopen.NodeIds;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.IdClashes;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Wanted;
import org.canbench.device.Bench;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.check.BenchChecks;
import org.canbench.installation.BadInputException;
import org.canbench.installation.SimulatedFile;
import org.canbench.model.Address;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.Problem;
import org.canbench.model.od.DeviceFile;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench config}: what plan, apply, verify and store share. */
public abstract class ConfigCommand implements Callable<Integer> {
  /** The word that groups them. */
  @Command(
      name = "config",
      description = "Makes devices agree with a bench and its DCFs.",
      footer = {"%nExample:", "  canbench config plan lab.bench --bus socketcan:can0"})
  public static final class Group {}

  /** {@code canbench config plan}. */
  @Command(
      name = "plan",
      description = "Reads the nodes, and prints what apply would change, in its order.",
      footer = {"%nExample:", "  canbench config plan lab.bench --bus socketcan:can0"})
  public static final class Plan extends ConfigCommand {
    public Plan(Terminal terminal) {
      super(terminal);
    }

    @Override
    ExitStatus work(Network network, List<NodePlan> plans) throws CommissioningException {
      network.print(network.show(plans) ? List.of("All is as wanted.") : List.of());
      return ExitStatus.DONE;
    }
  }

  /** {@code canbench config verify}. */
  @Command(
      name = "verify",
      description = "Reads the nodes, and exits with 1 if any is not as wanted.",
      footer = {"%nExample:", "  canbench config verify lab.bench --bus socketcan:can0"})
  public static final class Verify extends ConfigCommand {
    public Verify(Terminal terminal) {
      super(terminal);
    }

    @Override
    ExitStatus work(Network network, List<NodePlan> plans) throws CommissioningException {
      boolean met = network.show(plans);
      network.print(
          List.of(
              plans.stream().filter(NodePlan::isMet).count()
                  + " of "
                  + plans.size()
                  + " nodes are as wanted."));
      return met ? ExitStatus.DONE : ExitStatus.FAILED;
    }
  }

  /** {@code canbench config apply}. */
  @Command(
      name = "apply",
      description =
          "Shows the plan, asks, saves the old values, writes and reads back. If a write fails, all"
              + " nodes get their old values back.",
      footer = {"%nExample:", "  canbench config apply lab.bench --store --bus socketcan:can0"})
  public static final class Write extends ConfigCommand {
    @Mixin private ApplyOptions applying;

    public Write(Terminal terminal) {
      super(terminal);
    }

    @Override
    ExitStatus work(Network network, List<NodePlan> plans)
        throws CommissioningException, BadInputException {
      if (problems.stream().anyMatch(Problem::isError)) {
        throw new BadInputException("Nothing was written, since the bench has errors.");
      }
      return network.apply(plans, applying, file.toAbsolutePath().getParent());
    }
  }

  /** {@code canbench config store}. */
  @Command(
      name = "store",
      description = "Has the nodes keep their values over a power cycle, if all are as wanted.",
      footer = {"%nExample:", "  canbench config store lab.bench --bus socketcan:can0"})
  public static final class Store extends ConfigCommand {
    public Store(Terminal terminal) {
      super(terminal);
    }

    @Override
    ExitStatus work(Network network, List<NodePlan> plans) throws CommissioningException {
      if (network.show(plans)) {
        return network.report(plans.stream().map(NodePlan::store).toList());
      }
      network.remark("Nothing was stored; apply these changes first.");
      return ExitStatus.FAILED;
    }
  }

  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = "A bench, or the DCF of one node.")
  Path file;

  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "Only this node of the bench; may be repeated. For a DCF, its node ID.")
  private List<String> names = new ArrayList<>();

  @Mixin private CommissioningOptions options;

  List<Problem> problems = List.of();

  ConfigCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  abstract ExitStatus work(Network network, List<NodePlan> plans)
      throws CommissioningException, BadInputException;

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    if (!SimulatedFile.isBench(file)) {
      return oneFile().code();
    }
    Bench bench = terminal.installation().readBench(file);
    List<Node> nodes = CommissioningOptions.choose(bench, names);
    problems = BenchChecks.of(bench);
    problems.forEach(terminal.err()::println);
    try (Network network = options.open(terminal, bench, nodes)) {
      List<NodePlan> plans = NodePlan.of(nodes, network::master);
      if (plans.stream().allMatch(NodePlan::wantsNothing)) {
        network.remark("warning: no node has a DCF with a ParameterValue to apply");
      }
      return work(network, plans).code();
    }
  }

  private ExitStatus oneFile() throws BadInputException, BusException, CommissioningException {
    DeviceFile device = SimulatedFile.readDevice(file);
    int nodeId;
    try {
      nodeId =
          names.size() == 1
              ? NodeIds.parse(names.get(0))
              : Facts.nodeId(device)
                  .filter(id -> names.isEmpty())
                  .orElseThrow(
                      () ->
                          new IllegalArgumentException(
                              file + " needs one node ID; give it with --node"));
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
    Wanted wanted = Wanted.of(ObjectDictionary.of(device, nodeId));
    List<Address> foreign = IdClashes.ofOtherNode(wanted.file());
    if (!foreign.isEmpty()) {
      throw BadInputException.plain(
          String.format(
              "%s was made for node %d, and node %d would send with its COB-IDs, in %s. Write them"
                  + " as $NODEID+0x180 and the like, or change NodeID in the file",
              file, Facts.nodeId(device).orElseThrow(), nodeId, foreign));
    }
    if (wanted.isEmpty()) {
      terminal.err().println("warning: " + file + " has no ParameterValue to apply");
    }
    // A description of the device brings its dialect.
    DeviceType type =
        options
            .catalog(terminal, Bench.EMPTY, Optional.of(file))
            .typeOf(
                DeviceType.of(wanted.file()).identity(),
                Facts.get(device, Facts.DEVICE_INFO, "ProductName").orElse(""));
    try (Network network = options.open(terminal, Optional.of("sim:" + file + "?node=" + nodeId))) {
      return work(
          network,
          List.of(
              NodePlan.of(
                  network.master(),
                  network.master().endpoint(nodeId, type),
                  wanted,
                  OptionalLong.empty())));
    }
  }
}
