package org.canbench.cli.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.canbench.cli.bus.BusOptions;
import org.canbench.cli.bus.TimingFlags;
import org.canbench.cli.terminal.Terminal;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Claims;
import org.canbench.installation.Connector;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.report.Wording;
import org.canbench.runner.RunListener;
import org.canbench.runner.Runner;
import org.canbench.runner.result.ExitStatus;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench safe}. */
@Command(
    name = "safe",
    description = "Runs the safe blocks of a bench's devices, as after a run that was killed.",
    footer = {"%nExample:", "  canbench safe lab.bench --bus socketcan:can0"})
public final class SafeCommand implements Callable<Integer>, RunListener {
  private final Terminal terminal;
  private final List<String> log = new ArrayList<>();

  @Parameters(paramLabel = "BENCH", description = "A bench file, or a sequence that imports one.")
  private Path file;

  @Option(
      names = "--bus",
      paramLabel = "[NAME=]URI",
      description = BusOptions.URIS + ". Give one for each bus; with none, the bench is simulated.")
  private List<String> buses = new ArrayList<>();

  @Mixin private TimingFlags timing;

  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "Makes only this node safe. May be repeated.")
  private List<String> names = new ArrayList<>();

  public SafeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException {
    BenchDecl declaration = terminal.installation().readBenchDeclaration(file);
    Bench bench = Benches.of(declaration);
    List<Node> wanted = wantedOf(bench);
    BusChoice choice = timing.choose(buses);
    Connector connector = ChosenBuses.forRun(choice, List.of(bench), terminal.installation());
    terminal.guardAgainstInterruption("Still taking the devices to their safe state.");
    List<SafeOutcome> outcomes;
    try (Claims claims = new Claims()) {
      claims.take(connector, bench, Set.copyOf(wanted), terminal::warn);
      List<Node> nodes =
          wanted.stream()
              .filter(node -> node.description().hasSafeBlock() || claims.orderOf(node) > 0)
              .sorted(Comparator.comparingLong(claims::orderOf))
              .toList();
      outcomes = Runner.makeSafe(declaration, nodes, connector, claims, this);
    } catch (Claims.TakenException e) {
      throw new BusException(e.getMessage() + " Nothing was sent.");
    }
    return report(choice, outcomes).code();
  }

  private List<Node> wantedOf(Bench bench) throws BadInputException {
    List<String> known = bench.devices().stream().map(Node::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw BadInputException.plain(
            "the bench has no node '" + name + "'; it has " + String.join(", ", known));
      }
    }
    return bench.devices().stream()
        .filter(node -> names.isEmpty() || names.contains(node.name()))
        .toList();
  }

  /** Printed afterwards, so that no reader can hold up a safe block. */
  @Override
  public void logged(String line) {
    log.add(line);
  }

  /** The warning that sent the user here is not repeated. */
  private ExitStatus report(BusChoice choice, List<SafeOutcome> outcomes) {
    terminal.out().println(choice.statement());
    log.stream().filter(line -> !line.endsWith(Claims.REMEDY)).forEach(terminal.out()::println);
    if (outcomes.isEmpty()) {
      terminal.out().println("None of these devices has a safe block. Nothing was changed.");
    }
    List<SafeOutcome> told =
        outcomes.stream()
            .map(
                outcome ->
                    outcome.state() == SafeOutcome.State.NOT_DESCRIBED
                        ? new SafeOutcome(
                            outcome.node(),
                            SafeOutcome.State.UNCONFIRMED,
                            "It has no safe block, so switch it off by hand.")
                        : outcome)
            .toList();
    told.forEach(terminal.out()::println);
    terminal.report(json -> json.put("mode", choice.mode()).safeStates(told));
    terminal.out().flush();
    List<SafeOutcome> doubtful = told.stream().filter(SafeOutcome::isUnconfirmed).toList();
    doubtful.forEach(outcome -> terminal.err().print(Wording.alarm(outcome)));
    return doubtful.isEmpty() ? ExitStatus.DONE : ExitStatus.DEVICE_ERROR;
  }
}
