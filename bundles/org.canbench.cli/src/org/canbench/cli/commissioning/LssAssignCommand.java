package org.canbench.cli.commissioning;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.canbench.canopen.NodeIds;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundDevice;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.Survey;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.installation.SimulatedFile;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench lss assign}. */
@Command(
    name = "assign",
    description =
        "Gives a device a node ID, stores it, and confirms it. Unless you choose a device, it is"
            + " the one that has no ID.",
    footer = {
      "%nExamples:",
      "  canbench lss assign 5 --bus socketcan:can0",
      "  canbench lss assign 0x11 --serial 1234 --bus socketcan:can0",
      "  canbench lss assign lab.bench --bus socketcan:can0"
    })
public final class LssAssignCommand implements Callable<Integer> {
  /** At most one of these says which device is meant. */
  static final class Choice {
    @Option(
        names = "--identity",
        paramLabel = "V:P:R:S",
        converter = Converters.IdentityText.class,
        description = "The device with this vendor, product, revision and serial number.")
    private Identity identity;

    @Option(
        names = "--serial",
        paramLabel = "N",
        converter = Converters.Unsigned32.class,
        description = "The device with this serial number.")
    private Long serial;

    @Option(
        names = "--from",
        paramLabel = "ID",
        converter = Converters.NodeId.class,
        description = "The device that has this node ID now.")
    private Integer from;

    @Option(names = "--all", description = "Every device without an ID, counting up from ID.")
    private boolean all;

    @Option(names = "--global", description = "The only device on the bus, by the global switch.")
    private boolean global;
  }

  private final Terminal terminal;

  @Parameters(
      paramLabel = "ID|BENCH",
      description = "The new node ID; or a bench, whose nodes all get theirs.")
  private String target;

  @CommandLine.ArgGroup private Choice choice;

  @Mixin private CommissioningOptions options;

  @Option(
      names = "--new-bitrate",
      paramLabel = "RATE",
      converter = Converters.BitRateText.class,
      description = "Also stores this bit rate, for the device's next power-up.")
  private Integer newBitRate;

  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "Only this node of the bench. May be repeated.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = {"-y", "--yes"},
      description = "Assigns without asking.")
  private boolean yes;

  public LssAssignCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    boolean isBench = SimulatedFile.isBench(Path.of(target));
    if (isBench ? choice != null || newBitRate != null : !names.isEmpty()) {
      throw BadInputException.plain(
          isBench
              ? "a bench chooses its devices itself; narrow it with --node"
              : "--node needs a bench");
    }
    if (isBench) {
      numberBench(Path.of(target));
    } else {
      numberOne();
    }
    return ExitStatus.DONE.code();
  }

  private void numberBench(Path file)
      throws BadInputException, BusException, CommissioningException {
    Bench bench = terminal.installation().readBench(file);
    List<Node> nodes = CommissioningOptions.choose(bench, names);
    Catalog catalog = options.catalog(terminal, bench, Optional.of(file));
    try (Network network = options.open(terminal, bench, nodes)) {
      Map<Master, IdPlan> plans = new LinkedHashMap<>();
      for (Bus bus : nodes.stream().map(Node::bus).distinct().toList()) {
        plans.put(
            network.master(bus),
            IdPlan.forBench(
                nodes.stream().filter(node -> node.bus().equals(bus)).toList(),
                bench,
                survey(network, network.master(bus), catalog)));
      }
      carryOut(network, plans);
    }
  }

  private void numberOne() throws BadInputException, BusException, CommissioningException {
    int nodeId;
    OptionalInt bitRate = newBitRate == null ? OptionalInt.empty() : OptionalInt.of(newBitRate);
    try {
      nodeId = NodeIds.parse(target);
      BitRate.requireAmong(Lss.BIT_RATES, bitRate, "LSS");
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage());
    }
    Catalog catalog = options.catalog(terminal, Bench.EMPTY, Optional.empty());
    try (Network network = options.open(terminal, Optional.empty())) {
      Survey survey = survey(network, network.master(), catalog);
      carryOut(
          network,
          Map.of(
              network.master(),
              IdPlan.of(
                  survey,
                  steps(
                          choice == null ? new Choice() : choice,
                          nodeId,
                          survey,
                          network.master(),
                          catalog)
                      .stream()
                      .map(
                          step ->
                              new IdPlan.Step(step.device(), step.nodeId(), step.global(), bitRate))
                      .toList())));
      if (choice != null && choice.all) {
        Survey.of(network.master(), catalog).requireAllNumbered();
      }
    }
  }

  private static Survey survey(Network network, Master master, Catalog catalog)
      throws CommissioningException {
    Survey survey = Survey.of(master, catalog);
    survey.search().warnings().forEach(warning -> network.remark("warning: " + warning + "."));
    return survey;
  }

  private static List<IdPlan.Step> steps(
      Choice how, int nodeId, Survey survey, Master master, Catalog catalog)
      throws CommissioningException {
    if (how.all || how.global) {
      return how.all
          ? IdPlan.countingFrom(nodeId, survey)
          : List.of(IdPlan.globally(nodeId, survey));
    }
    FoundDevice device;
    if (how.identity != null) {
      device = survey.find(how.identity, master, catalog);
    } else if (how.serial != null) {
      device =
          survey.only(
              found -> found.identity().serial() == how.serial,
              "has the serial number " + how.serial);
    } else if (how.from != null) {
      device =
          survey.only(
              found -> found.nodeId().equals(OptionalInt.of(how.from)),
              "tells its identity as node " + how.from);
    } else {
      device = survey.only(found -> found.nodeId().isEmpty(), "waits for an ID");
    }
    return List.of(IdPlan.Step.of(device, nodeId));
  }

  private void carryOut(Network network, Map<Master, IdPlan> plans)
      throws BadInputException, CommissioningException {
    List<String> lines =
        plans.values().stream()
            .flatMap(plan -> plan.steps().stream())
            .map(IdPlan.Step::toString)
            .toList();
    network.print(
        lines.isEmpty() ? List.of("Every device has its node ID. Nothing was changed.") : lines);
    terminal.report(
        json -> {
          plans.values().forEach(plan -> json.list("steps", plan.steps(), CommissioningJson::step));
          json.texts("done", List.of());
        });
    network.confirm(yes || lines.isEmpty());
    for (Map.Entry<Master, IdPlan> plan : plans.entrySet()) {
      plan.getValue()
          .carryOut(
              plan.getKey(),
              line -> {
                network.print(List.of(line));
                terminal.report(json -> json.texts("done", List.of(line)));
              });
    }
  }
}
