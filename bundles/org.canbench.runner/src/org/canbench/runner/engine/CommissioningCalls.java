package org.canbench.runner.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.Backup;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FirmwareImage;
import org.canbench.commissioning.FirmwareOutcome;
import org.canbench.commissioning.FirmwarePlan;
import org.canbench.commissioning.FoundDevice;
import org.canbench.commissioning.FoundNode;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.LssSearch;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.NodeScan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.ProgramState;
import org.canbench.commissioning.Survey;
import org.canbench.commissioning.Wanted;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.installation.Claims;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.MapPdo;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.PdoStatements;
import org.canbench.lang.model.BenchCommand;
import org.canbench.model.file.FileErrors;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;

/** Carries out one task's bench commands and {@code map} statements. */
final class CommissioningCalls {
  private final Execution execution;
  private final SessionServices services;
  private final Bench bench;
  private final RawBusCommands buses;
  private final Consumer<String> log;
  private final Pacer pacer;
  private final Map<Bus, Master> masters = new HashMap<>();

  CommissioningCalls(Execution execution) {
    this.execution = execution;
    services = execution.services();
    bench = services.connection().bench();
    buses = services.buses();
    log = execution::log;
    pacer = execution.pacer();
  }

  private Master master(Bus bus) {
    return masters.computeIfAbsent(
        bus,
        key -> new Master(services.connection().owner(bus), Master.Pace.DEFAULT, pacer::isOver));
  }

  private Optional<Value> attempt(Master.Work<Optional<Value>> work) {
    try {
      Optional<Value> result = work.run();
      pacer.waited();
      return result;
    } catch (CommissioningException e) {
      pacer.waited();
      throw TestEnded.commandFailed(e.getMessage());
    }
  }

  void map(MapPdo map, Evaluator evaluator) {
    Node node = buses.subjectOf(map.getNode(), evaluator).node().orElseThrow();
    execution.access(node.name()).awaitBoot();
    Wanted wanted =
        Wanted.of(node.type(), PdoStatements.pdoOf(map), PdoStatements.wishOf(map, evaluator));
    attempt(
        () ->
            apply(
                List.of(node),
                List.of(NodePlan.of(master(node.bus()), node.endpoint(), wanted, node.serial())),
                map));
  }

  Optional<Value> call(Call call, Evaluator evaluator) {
    RawBusCommands.Subject subject =
        buses.subjectOf(call.getArguments().get(0).getValue(), evaluator);
    Bus bus = subject.bus();
    List<Node> nodes = subject.node().map(List::of).orElseGet(() -> bench.canopenNodes(bus));
    Catalog catalog = new Catalog(bench.canopenNodes(bus).stream().map(Node::type).toList());
    nodes.forEach(node -> execution.access(node.name()).awaitBoot());
    Master master = master(bus);
    Supplier<Value> second = () -> evaluator.evaluate(call.getArguments().get(1).getValue());
    return attempt(
        () ->
            switch (BenchCommand.of(call).orElseThrow()) {
              case SCAN -> counted(FoundNode.table(NodeScan.of(master, catalog)));
              case LSS_SCAN ->
                  counted(FoundDevice.table(warned(LssSearch.of(master, catalog)).devices()));
              case LSS_ASSIGN ->
                  renumber(master, IdPlan.forBench(nodes, bench, survey(master, catalog)));
              case LSS_BITRATE -> storeBitRate(master, nodes.get(0), second.get(), catalog);
              case CONFIG_PLAN -> Optional.of(Quantity.of(differences(nodes)));
              case CONFIG_VERIFY -> Optional.of(new Value.Flag(differences(nodes) == 0));
              case CONFIG_APPLY -> apply(nodes, NodePlan.of(nodes, this::master), call);
              case CONFIG_STORE ->
                  report(nodes.stream().map(node -> Apply.store(master, node.endpoint())).toList());
              case FIRMWARE_DOWNLOAD ->
                  download(master, nodes.get(0), call, second.get().toString());
              case SOFTWARE_ID ->
                  Optional.of(
                      ProgramState.softwareIdOf(master, nodes.get(0).endpoint()).stream()
                          .<Value>mapToObj(Quantity::of)
                          .findFirst()
                          .orElse(new Value.Invalid("the device gives no software ID")));
              default -> backUp(master, nodes.get(0), call, second.get().toString());
            });
  }

  private LssSearch.Result warned(LssSearch.Result search) {
    search.warnings().forEach(services.log()::warning);
    return search;
  }

  private Survey survey(Master master, Catalog catalog) throws CommissioningException {
    Survey survey = Survey.of(master, catalog);
    warned(survey.search());
    return survey;
  }

  private Optional<Value> counted(List<String> table) {
    if (table.size() > 1) {
      table.forEach(log);
    }
    return Optional.of(Quantity.of(table.size() - 1));
  }

  private Optional<Value> renumber(Master master, IdPlan plan) throws CommissioningException {
    for (IdPlan.Step step : plan.steps()) {
      log.accept(step.toString());
      new IdPlan(List.of(step)).carryOut(master, log);
      master.bus().link(step.nodeId()).node().ifPresent(this::reconfigured);
    }
    return Optional.empty();
  }

  private void reconfigured(Node node) {
    services.changes().add(node);
    services.connection().link(node).reconfigured();
  }

  private Optional<Value> storeBitRate(Master master, Node node, Value rate, Catalog catalog)
      throws CommissioningException {
    Survey survey = Survey.of(master, catalog);
    FoundDevice device =
        survey.only(
            found -> found.nodeId().equals(OptionalInt.of(node.number())), "answers as " + node);
    return renumber(
        master,
        IdPlan.of(
            survey,
            List.of(
                new IdPlan.Step(
                    device,
                    node.number(),
                    false,
                    OptionalInt.of(
                        Quantity.of(rate.quantity().base())
                            .toInt("the bits per second", 1000, 1_000_000))))));
  }

  private int differences(List<Node> nodes) throws CommissioningException {
    List<NodePlan> plans = NodePlan.of(nodes, this::master);
    plans.forEach(plan -> plan.lines().forEach(log));
    NodePlan.requireNoObstacle(plans);
    return plans.stream().mapToInt(plan -> plan.differences().size()).sum();
  }

  private Optional<Value> apply(List<Node> nodes, List<NodePlan> plans, EObject place)
      throws CommissioningException {
    Apply apply = new Apply(plans);
    plans.forEach(plan -> plan.lines().forEach(log));
    IntStream.range(0, nodes.size())
        .filter(i -> !plans.get(i).isMet())
        .forEach(i -> reconfigured(nodes.get(i)));
    // The sequence may lie where nothing can be written, or be a built-in one.
    Path fallback = Claims.stateFolder().resolve(Apply.BACKUP_FOLDER);
    URI file = place.eResource().getURI();
    return report(
        apply.run(
            file.isFile()
                ? Apply.Backups.beside(Path.of(file.toFileString()).getParent()).orElse(fallback)
                : new Apply.Backups(List.of(fallback), false),
            false,
            log));
  }

  private Optional<Value> report(List<Outcome> outcomes) throws CommissioningException {
    if (!outcomes.stream().allMatch(Outcome::succeeded)) {
      List<String> lines = outcomes.stream().flatMap(outcome -> outcome.lines().stream()).toList();
      lines.forEach(log);
      throw new CommissioningException(
          outcomes.stream().flatMap(outcome -> outcome.details().stream()).findFirst().orElseThrow()
              + (outcomes.stream().anyMatch(Outcome::needsPreOperational)
                  ? "; it may need 'nmt preoperational' first"
                  : "")
              + "; the log has the state of each node");
    }
    return Optional.empty();
  }

  private Optional<Value> download(Master master, Node node, Call call, String name)
      throws CommissioningException {
    FirmwarePlan plan =
        FirmwarePlan.of(
            master,
            node.endpoint(),
            FirmwareImage.read(master, CommandArguments.fileBeside(call, name)),
            FirmwarePlan.Choices.DEFAULT);
    plan.lines().forEach(log);
    reconfigured(node);
    FirmwareOutcome outcome = plan.carryOut(master, log);
    if (!outcome.succeeded()) {
      // As a warning too, since a cancellation or a guard gives the test its own ending.
      String report =
          String.join(
              " ",
              outcome.lines().stream()
                  .map(line -> line.endsWith(".") ? line : line + ".")
                  .toList());
      services.log().warning(report);
      throw new CommissioningException(outcome.failure().orElseThrow());
    }
    outcome.lines().forEach(log);
    return Optional.empty();
  }

  private Optional<Value> backUp(Master master, Node node, Call call, String name)
      throws CommissioningException {
    try {
      Backup.of(master, node.endpoint(), CommandArguments.fileBeside(call, name)).forEach(log);
      return Optional.empty();
    } catch (IOException e) {
      throw new ValueException("cannot write " + name + ": " + FileErrors.reason(e));
    }
  }
}
