package org.canbench.cli.commissioning;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.canbench.cli.bus.OpenBus;
import org.canbench.cli.terminal.ProgressLine;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.NodeScan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.ProgressMonitor;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.report.Json;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;

/** Open buses, each with its master, and the user who watches them. */
final class Network implements AutoCloseable, ProgressMonitor {
  private final Terminal terminal;
  private final OpenBus open;
  private final Map<Bus, Master> masters = new LinkedHashMap<>();
  private final ProgressLine progress;
  private final long start = System.nanoTime();

  Network(Terminal terminal, BusChoice choice, Bench bench, Master.Pace pace)
      throws BadInputException, BusException {
    this.terminal = terminal;
    progress = new ProgressLine(terminal);
    open = new OpenBus(choice, bench, terminal);
    bench
        .buses()
        .forEach(bus -> masters.put(bus, new Master(open.connection().owner(bus), pace, this)));
  }

  List<Bus> buses() {
    return List.copyOf(masters.keySet());
  }

  Master master(Bus bus) {
    return masters.get(bus);
  }

  Master master() {
    return master(buses().get(0));
  }

  @Override
  public boolean isCancelled() {
    return terminal.isInterrupted();
  }

  @Override
  public void progress(String step, int done, int total) {
    if (System.nanoTime() - start > Duration.ofSeconds(1).toNanos()) {
      progress.show(step + " (" + 100L * done / total + " %)");
    }
  }

  void print(List<String> lines) {
    progress.end();
    lines.forEach(terminal.out()::println);
    terminal.out().flush();
  }

  void report(Consumer<Json> fields) {
    terminal.report(fields);
  }

  void remark(String line) {
    progress.end();
    terminal.err().println(line);
  }

  void explainSilence(Bus bus) {
    remark(NodeScan.explainSilence(master(bus)) + ": canbench lss scan");
    open.noteAdviceOn(bus);
  }

  /** Throws unless the user agrees to the plan that was printed. */
  void confirm(boolean yes) throws BadInputException {
    if (!yes && !terminal.ask("Write this to the devices? [y/N] ").strip().matches("(?i)y|yes")) {
      throw new BadInputException("Nothing was written. Answer y, or give --yes.");
    }
  }

  /** Shows the plans, and returns whether all nodes are as wanted. */
  boolean show(List<NodePlan> plans) throws CommissioningException {
    report(json -> json.list("plans", plans, CommissioningJson::plan));
    for (NodePlan plan : plans) {
      print(plan.lines());
      plan.notes().forEach(note -> remark("note: " + plan.endpoint() + ": " + note));
    }
    NodePlan.requireNoObstacle(plans);
    return plans.stream().allMatch(NodePlan::isMet);
  }

  ExitStatus apply(List<NodePlan> plans, ApplyOptions options, Path beside)
      throws CommissioningException, BadInputException {
    plans.forEach(plan -> plan.setPreOperational(options.preOperational));
    if (show(plans)) {
      report(json -> json.texts("results", List.of()));
      print(
          List.of(
              "All is as wanted. Nothing was written."
                  + (options.store
                      ? " To store what the nodes have, use 'canbench config store'."
                      : "")));
      return ExitStatus.DONE;
    }
    Apply apply = new Apply(plans);
    confirm(options.yes);
    return report(
        apply.run(
            options.backups == null
                ? Apply.Backups.beside(beside)
                : new Apply.Backups(List.of(options.backups), true),
            options.store,
            line -> print(List.of(line))));
  }

  ExitStatus report(List<Outcome> outcomes) {
    report(json -> json.list("results", outcomes, CommissioningJson::outcome));
    outcomes.forEach(outcome -> print(outcome.lines()));
    if (outcomes.stream().anyMatch(Outcome::needsPreOperational)) {
      remark(
          "To make going pre-operational a step of the plan, repeat this with --preoperational.");
    }
    if (outcomes.stream().allMatch(Outcome::succeeded)) {
      return ExitStatus.DONE;
    }
    return isCancelled()
            && outcomes.stream()
                .noneMatch(outcome -> outcome.state().compareTo(Outcome.State.RESTORED) > 0)
        ? ExitStatus.INTERRUPTED
        : ExitStatus.DEVICE_ERROR;
  }

  @Override
  public void close() {
    progress.end();
    open.close();
  }
}
