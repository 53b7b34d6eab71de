package org.canbench.cli.commissioning;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Wanted;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.model.Spelling;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench pdo map}. */
@Command(
    name = "map",
    description =
        "Changes one PDO of a node: shows the plan, writes, and reads back. What you leave out"
            + " stays.",
    footer = {
      "%nExample:",
      "  canbench pdo map 5 TPDO1 Statusword 6064 --event 100ms --eds drive.eds --bus"
          + " socketcan:can0"
    })
public final class PdoMapCommand extends NodeCommand {
  @Parameters(index = "1", paramLabel = "PDO", description = "Such as TPDO1.")
  private String name;

  @Parameters(
      index = "2..*",
      paramLabel = "OBJECT[/BITS]",
      description =
          "INDEX[:SUB], a name in the EDS, or a signal. Without an EDS it needs its bits.")
  private List<String> objects = new ArrayList<>();

  @Option(
      names = "--cob-id",
      paramLabel = "ID",
      converter = Converters.CobIdText.class,
      description = "Hexadecimal.")
  private CobId id;

  @Option(
      names = "--type",
      paramLabel = "N",
      description = "The transmission type: 0 to 240 or 252 to 255.")
  private Integer type;

  @Option(
      names = "--event",
      paramLabel = "TIME",
      converter = Converters.EventTimer.class,
      description = "The event timer, such as 100ms; 0ms for none.")
  private Integer event;

  @Option(
      names = "--inhibit",
      paramLabel = "TIME",
      converter = Converters.InhibitTime.class,
      description = "The inhibit time, such as 2.5ms.")
  private Integer inhibit;

  @Option(names = "--off", description = "Switches the PDO off. Otherwise it is switched on.")
  private boolean off;

  @Mixin private ApplyOptions applying;

  public PdoMapCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus work(Network network, Master master, SdoEndpoint node)
      throws BadInputException, CommissioningException {
    List<PdoMapping.Item> items = new ArrayList<>();
    for (String object : objects) {
      items.add(itemOf(object, node.type(), pdoNamed(name)));
    }
    PdoWish wish =
        new PdoWish(
            Optional.of(!off && (id == null || id.isValid())),
            Optional.ofNullable(id),
            optional(type),
            optional(inhibit),
            optional(event),
            OptionalInt.empty(),
            Optional.of(new PdoMapping(items)).filter(mapping -> !items.isEmpty()));
    return network.apply(
        List.of(
            NodePlan.of(
                master, node, Wanted.of(node.type(), pdoNamed(name), wish), OptionalLong.empty())),
        applying,
        Path.of(""));
  }

  private static OptionalInt optional(Integer number) {
    return number == null ? OptionalInt.empty() : OptionalInt.of(number);
  }

  private static PdoMapping.Item itemOf(String text, DeviceType type, Pdo pdo)
      throws BadInputException {
    String[] parts = text.split("/(?=\\d{1,2}$)");
    List<Address> found = type.find(parts[0]);
    if (found.size() != 1) {
      throw BadInputException.plain(
          found.isEmpty()
              ? "'"
                  + parts[0]
                  + "' is no index such as 6041:0, and no known name"
                  + Spelling.hint(
                      parts[0],
                      type.dictionary().entries().stream().map(DictionaryEntry::name).toList())
              : "several objects are named '" + parts[0] + "'; give the index");
    }
    int bits =
        parts.length == 2
            ? Integer.parseInt(parts[1])
            : new PdoLimits(type.dictionary(), pdo)
                .itemAt(found.get(0))
                .map(PdoMapping.Item::bits)
                .orElse(0);
    if (bits == 0) {
      throw BadInputException.plain(
          "the length of "
              + found.get(0)
              + " is not known; write "
              + parts[0]
              + "/16 for 16 bits, or give an --eds that has it");
    }
    return new PdoMapping.Item(found.get(0), bits);
  }
}
