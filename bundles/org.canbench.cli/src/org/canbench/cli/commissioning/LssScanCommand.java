package org.canbench.cli.commissioning;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundDevice;
import org.canbench.commissioning.LssSearch;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code canbench lss scan}. */
@Command(
    name = "scan",
    description =
        "Lists the devices that have no node ID. Changes nothing. Exits with 1 if there is none.",
    footer = {"%nExample:", "  canbench lss scan --bus socketcan:can0"})
public final class LssScanCommand implements Callable<Integer> {
  /** The word that groups the commands. */
  @Command(
      name = "lss",
      description = "Finds devices, and gives them node IDs and bit rates.",
      footer = {"%nExample:", "  canbench lss scan --bus socketcan:can0"})
  public static final class Group {}

  private final Terminal terminal;

  @Parameters(
      paramLabel = "BENCH",
      arity = "0..1",
      description = "Searches the CANopen buses of this bench.")
  private Path benchFile;

  @Mixin private CommissioningOptions options;

  public LssScanCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    Bench bench = benchFile == null ? Bench.EMPTY : terminal.installation().readBench(benchFile);
    Catalog catalog = options.catalog(terminal, bench, Optional.ofNullable(benchFile));
    boolean found = false;
    try (Network network = options.openAll(terminal, bench)) {
      for (Bus bus : network.buses()) {
        if (benchFile != null && bench.canopenNodes(bus).isEmpty()) {
          continue;
        }
        LssSearch.Result result = LssSearch.of(network.master(bus), catalog);
        terminal.report(
            json ->
                json.list(
                    "devices",
                    result.devices(),
                    (item, device) ->
                        CommissioningJson.device(item.put("bus", bus.name()), device)));
        network.print(benchFile == null ? List.of() : List.of("Bus " + bus.name()));
        result.warnings().forEach(warning -> network.remark("warning: " + warning + "."));
        if (!result.devices().isEmpty()) {
          network.print(FoundDevice.table(result.devices()));
        } else if (result.twins().isEmpty()) {
          network.remark(result.advice() + ".");
        }
        found |= !result.devices().isEmpty();
      }
    }
    return (found ? ExitStatus.DONE : ExitStatus.FAILED).code();
  }
}
