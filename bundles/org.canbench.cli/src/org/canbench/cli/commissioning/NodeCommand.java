package org.canbench.cli.commissioning;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.canopen.NodeIds;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Catalog;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.device.Bench;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.installation.SimulatedFile;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on one node, which is named by its ID or in a bench. */
abstract class NodeCommand implements Callable<Integer> {
  final Terminal terminal;

  @Parameters(index = "0", paramLabel = "NODE", description = "A node ID; with --bench, a name.")
  private String word;

  @Option(names = "--bench", paramLabel = "FILE", description = "The bench that names the node.")
  private Path benchFile;

  @Mixin private CommissioningOptions options;

  NodeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  abstract ExitStatus work(Network network, Master master, SdoEndpoint node)
      throws BadInputException, CommissioningException;

  @Override
  public Integer call() throws BadInputException, BusException, CommissioningException {
    if (benchFile != null) {
      Bench bench = terminal.installation().readBench(benchFile);
      Node node = CommissioningOptions.choose(bench, List.of(word)).get(0);
      try (Network network = options.open(terminal, bench, List.of(node))) {
        return work(network, network.master(node.bus()), node.endpoint()).code();
      }
    }
    int nodeId;
    try {
      nodeId = NodeIds.parse(word);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(e.getMessage() + "; a name needs --bench");
    }
    Optional<Path> sheet = options.onlyFile().filter(file -> !file.toString().endsWith(".device"));
    Catalog catalog =
        sheet.isPresent()
            ? new Catalog(
                List.of(
                    DeviceType.of(
                        ObjectDictionary.of(SimulatedFile.readDevice(sheet.get()), nodeId))))
            : options.catalog(terminal, Bench.EMPTY, Optional.empty());
    try (Network network =
        options.open(terminal, sheet.map(file -> "sim:" + file + "?node=" + nodeId))) {
      DeviceType type =
          sheet.isPresent() ? catalog.types().get(0) : catalog.typeAt(network.master(), nodeId);
      if (sheet.isEmpty() && !type.equals(DeviceType.UNKNOWN)) {
        network.remark("By its identity, node " + nodeId + " is described by " + type.name() + ".");
      }
      return work(network, network.master(), network.master().endpoint(nodeId, type)).code();
    }
  }

  static Pdo pdoNamed(String name) throws BadInputException {
    return Pdo.named(name)
        .orElseThrow(
            () ->
                BadInputException.plain(
                    "'" + name + "' is no PDO; write one such as TPDO1 or RPDO2"));
  }
}
