package org.canbench.cli.commissioning;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.cli.eds.EdsCommand;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.BenchText;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundNode;
import org.canbench.commissioning.NodeScan;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench scan}. */
@Command(
    name = "scan",
    description =
        "Lists the nodes of a bus, and matches them to device files. Only reads. Exits with 1 if it"
            + " finds none, or two devices on one ID.",
    footer = {
      "%nExamples:",
      "  canbench scan --bus socketcan:can0 --out lab.bench",
      "  canbench scan --bus pcan:usb1 --bitrate auto"
    })
public final class ScanCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "BENCH",
      arity = "0..1",
      description = "Scans the CANopen buses of this bench.")
  private Path benchFile;

  @Mixin private CommissioningOptions options;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes a new bench file of what was found.")
  private Path out;

  public ScanCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    if (out != null
        && (benchFile != null || Files.exists(out) || !out.toString().endsWith(".bench"))) {
      throw BadInputException.plain(
          benchFile != null
              ? "--out is for a bus that has no bench yet"
              : Files.exists(out)
                  ? out + " exists already"
                  : "the name " + out + " must end in .bench");
    }
    Bench bench = benchFile == null ? Bench.EMPTY : terminal.installation().readBench(benchFile);
    Catalog catalog = options.catalog(terminal, bench, Optional.ofNullable(benchFile));
    boolean sound = true;
    try (Network network = options.openAll(terminal, bench)) {
      for (Bus bus : network.buses()) {
        if (benchFile != null && bench.canopenNodes(bus).isEmpty()) {
          continue;
        }
        List<FoundNode> nodes = NodeScan.of(network.master(bus), catalog);
        terminal.report(
            json ->
                json.list(
                    "nodes",
                    nodes,
                    (item, node) -> CommissioningJson.node(item.put("bus", bus.name()), node)));
        network.print(benchFile == null ? List.of() : List.of("Bus " + bus.name()));
        if (nodes.isEmpty()) {
          network.explainSilence(bus);
        } else {
          network.print(FoundNode.table(nodes));
        }
        sound &= !nodes.isEmpty() && nodes.stream().noneMatch(FoundNode::shared);
        if (out != null && !nodes.isEmpty()) {
          EdsCommand.write(out, BenchText.of(nodes, bus, out).getBytes(StandardCharsets.UTF_8));
          network.print(List.of("Wrote " + out));
          terminal.report(json -> json.put("file", out.toString()));
        }
      }
    }
    return (sound ? ExitStatus.DONE : ExitStatus.FAILED).code();
  }
}
