package org.canbench.cli.commissioning;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.cli.bus.BitRateOption;
import org.canbench.cli.bus.BusOptions;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.Master;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.DeviceFinder;
import org.canbench.transport.BusException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that the commands on a whole network share. */
final class CommissioningOptions {
  @Option(
      names = "--bus",
      paramLabel = "[NAME=]URI",
      description =
          BusOptions.URIS + ". With a bench, one for each bus; with none, the bench is simulated.")
  private List<String> uris = new ArrayList<>();

  @Mixin private BitRateOption bitRate;

  @Option(
      names = {"--eds", "--device"},
      paramLabel = "PATH",
      description =
          "A device file or description, or a folder of them. By default the bench's folder, or"
              + " else this one.")
  private List<Path> places = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "500ms",
      converter = Converters.Time.class,
      description =
          "For each SDO answer of a node that no bench names (default: ${DEFAULT-VALUE}).")
  private Duration timeout;

  @Option(
      names = "--gap",
      paramLabel = "TIME",
      converter = Converters.Time.class,
      description = "Between requests; by default 5ms in a scan, and none in LSS.")
  private Duration gap;

  @Option(
      names = "--lss-timeout",
      paramLabel = "TIME",
      defaultValue = "50ms",
      converter = Converters.Time.class,
      description = "For each LSS answer (default: ${DEFAULT-VALUE}).")
  private Duration lssTimeout;

  /** The device file that was named, if it was exactly one. */
  Optional<Path> onlyFile() {
    return places.stream()
        .findFirst()
        .filter(place -> places.size() == 1 && !Files.isDirectory(place));
  }

  Catalog catalog(Terminal terminal, Bench bench, Optional<Path> benchFile)
      throws BadInputException {
    for (Path place : places) {
      if (!Files.exists(place)) {
        throw BadInputException.unreadable(place, new NoSuchFileException(place.toString()));
      }
    }
    return DeviceFinder.catalog(
        bench,
        places.isEmpty()
            ? List.of(
                benchFile
                    .map(file -> file.toAbsolutePath().getParent())
                    .orElse(Path.of("").toAbsolutePath()))
            : places,
        terminal.language(),
        warning -> terminal.err().println("warning: " + warning));
  }

  /** Bare buses. {@code standIn} is the URI of a simulation to use if none was given. */
  Network open(Terminal terminal, Optional<String> standIn) throws BadInputException, BusException {
    if (uris.size() > 1 || uris.isEmpty() && standIn.isEmpty()) {
      throw BadInputException.plain("name one bus, with --bus " + BusOptions.URIS);
    }
    BusChoice choice = bitRate.choose(uris.isEmpty() ? standIn.stream().toList() : uris);
    return new Network(terminal, choice, bitRate.benchOf(choice, terminal), pace());
  }

  /** Every bus of the bench that has a CANopen node; without a bench, the one bare bus. */
  Network openAll(Terminal terminal, Bench bench) throws BadInputException, BusException {
    return bench == Bench.EMPTY
        ? open(terminal, Optional.empty())
        : open(terminal, bench, choose(bench, List.of()));
  }

  /** Only the buses of these nodes need an adapter. */
  Network open(Terminal terminal, Bench bench, List<Node> nodes)
      throws BadInputException, BusException {
    BusChoice choice = bitRate.choose(uris);
    List<Bus> needed =
        bench.buses().stream()
            .filter(
                bus ->
                    uris.isEmpty()
                        || choice.uris().containsKey(bus.name())
                        || nodes.stream().anyMatch(node -> node.bus().equals(bus)))
            .toList();
    bitRate.yieldTo(needed, terminal);
    return new Network(
        terminal,
        choice,
        new Bench(bench.name(), needed, bench.nodes(), bench.simulated(), bench.wires()),
        pace());
  }

  private Master.Pace pace() {
    return new Master.Pace(
        gap == null ? Master.Pace.DEFAULT.gap() : gap,
        timeout,
        new LssMaster.Timing(lssTimeout, gap == null ? Duration.ZERO : gap));
  }

  /** The CANopen nodes of these names, or all. */
  static List<Node> choose(Bench bench, List<String> names) throws BadInputException {
    List<Node> all = bench.nodes().stream().filter(node -> node.dictionary().isPresent()).toList();
    List<String> known = all.stream().map(Node::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw BadInputException.plain(
            "the bench has no CANopen node '" + name + "'; it has " + String.join(", ", known));
      }
    }
    if (all.isEmpty()) {
      throw BadInputException.plain("the bench " + bench.name() + " has no CANopen node");
    }
    return all.stream().filter(node -> names.isEmpty() || names.contains(node.name())).toList();
  }
}
