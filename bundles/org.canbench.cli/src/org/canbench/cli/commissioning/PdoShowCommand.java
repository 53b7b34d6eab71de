package org.canbench.cli.commissioning;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.PdoText;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code canbench pdo show}. */
@Command(
    name = "show",
    description = "Reads a node's PDOs, and shows their settings and bits.",
    footer = {"%nExample:", "  canbench pdo show 5 --eds drive.eds --bus socketcan:can0"})
public final class PdoShowCommand extends NodeCommand {
  /** The word that groups the commands. */
  @Command(
      name = "pdo",
      description = "Shows and changes the PDOs of one node.",
      footer = {"%nExample:", "  canbench pdo show 5 --eds drive.eds --bus socketcan:can0"})
  public static final class Group {}

  /** Without an EDS, the search ends after so many numbers that are refused. */
  private static final int LARGEST_GAP = 8;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PDO",
      description = "Such as TPDO1; by default all.")
  private String name;

  public PdoShowCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus work(Network network, Master master, SdoEndpoint node)
      throws BadInputException, CommissioningException {
    ObjectDictionary dictionary = node.type().dictionary();
    List<List<Pdo>> series =
        name != null
            ? List.of(List.of(pdoNamed(name)))
            : !dictionary.entries().isEmpty()
                ? dictionary.pdos().stream().map(List::of).toList()
                : Stream.of(true, false)
                    .map(
                        transmit ->
                            IntStream.range(0, Pdo.MOST)
                                .mapToObj(number -> new Pdo(transmit, number))
                                .toList())
                    .toList();
    terminal.report(json -> json.put("nodeId", node.nodeId()).texts("pdos", List.of()));
    int shown = 0;
    for (List<Pdo> pdos : series) {
      for (int i = 0, gap = 0; i < pdos.size() && gap < LARGEST_GAP; i++) {
        Pdo pdo = pdos.get(i);
        try {
          RemotePdo.Reading reading =
              new RemotePdo(master.node(node), pdo, new PdoLimits(dictionary, pdo)::exists).read();
          network.print(new PdoText(dictionary).lines(pdo, reading));
          terminal.report(
              json ->
                  json.add(
                      "pdos",
                      item -> CommissioningJson.pdo(item, pdo, reading.settings(), dictionary)));
          shown++;
          gap = 0;
        } catch (SdoException e) {
          if (name != null || e.kind() != SdoException.Cause.REFUSED) {
            throw new CommissioningException(master.explain(node, "the read of " + pdo, e));
          }
          if (pdos.size() == 1) {
            network.remark("warning: " + master.explain(node, "the read of " + pdo, e));
          }
          gap++;
        }
      }
    }
    network.print(shown == 0 ? List.of(node + " has no PDO records.") : List.of());
    return ExitStatus.DONE;
  }
}
