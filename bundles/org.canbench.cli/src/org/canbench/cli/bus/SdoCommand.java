package org.canbench.cli.bus;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoProgress;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.ProgressLine;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.BadInputException;
import org.canbench.installation.DeviceFinder;
import org.canbench.installation.SimulatedFile;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Spelling;
import org.canbench.model.TypedValue;
import org.canbench.transport.BusException;
import org.canbench.transport.Timer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench sdo}: what its two commands share. */
public abstract class SdoCommand implements Callable<Integer> {
  /** The word that groups them. */
  @Command(
      name = "sdo",
      description = "Reads and writes one object of a node.",
      footer = {"%nExample:", "  canbench sdo read 5 1018:1 --type u32 --bus socketcan:can0"})
  public static final class Group {}

  private static final Duration PROGRESS_PERIOD = Duration.ofMillis(500);

  final Terminal terminal;

  @Parameters(
      index = "0",
      paramLabel = "NODE",
      converter = Converters.NodeId.class,
      description = "1 to 127, or 0x01 to 0x7F.")
  int nodeId;

  @Parameters(
      index = "1",
      paramLabel = "INDEX[:SUB]",
      description = "Both hexadecimal; or with --eds, the object's name.")
  private String place;

  @Mixin private BusOptions bus;

  @Option(
      names = "--eds",
      paramLabel = "FILE",
      description = "Gives names, types and limits. Without --bus, this file is simulated.")
  private Path eds;

  @Option(
      names = "--device",
      paramLabel = "NAME|FILE",
      description = "A built-in device or a .device file, in place of --eds. Adds its dialect.")
  private String device;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      converter = Converters.TypeName.class,
      description =
          "u8 to u64, i8 to i64, f32, f64, bool, string, bytes, or a name such as UNSIGNED16.")
  private DataType type;

  @Option(names = "--block", description = "Uses block transfer.")
  private boolean block;

  @Option(names = "--no-crc", description = "Offers no CRC in a block transfer.")
  private boolean noCrc;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "500ms",
      converter = Converters.Time.class,
      description = "For each answer (default: ${DEFAULT-VALUE}).")
  private Duration timeout;

  @Option(
      names = "--channel",
      paramLabel = "REQUEST:RESPONSE",
      converter = Converters.ChannelIds.class,
      description = "The identifiers of another SDO channel, such as 0x641:0x5C1.")
  private SdoChannel channel;

  /** The object, and what is known of it. An entry is left out where the user gave a type. */
  record Target(Address address, Optional<DictionaryEntry> entry, Optional<DataType> type) {
    @Override
    public String toString() {
      return address + entry.map(known -> " (" + known.name() + ")").orElse("");
    }
  }

  SdoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  /** A read or write of the node. */
  @FunctionalInterface
  interface Transfer {
    byte[] run(RemoteNode node) throws SdoException;
  }

  private DeviceType described = DeviceType.UNKNOWN;

  Target target() throws BadInputException {
    if (device != null) {
      described = DeviceFinder.named(device, terminal.language());
    }
    ObjectDictionary dictionary =
        eds == null
            ? described.dictionary().forNode(nodeId)
            : ObjectDictionary.of(SimulatedFile.readDevice(eds), nodeId);
    List<Address> found =
        Address.parse(place)
            .map(List::of)
            .orElseGet(
                () -> dictionary.named(place).stream().map(DictionaryEntry::address).toList());
    if (found.size() != 1) {
      throw BadInputException.plain(
          found.isEmpty()
              ? "'"
                  + place
                  + "' is no index such as 1018:1"
                  + (eds == null ? "" : ", and no name in " + eds)
                  + Spelling.hint(
                      place, dictionary.entries().stream().map(DictionaryEntry::name).toList())
              : "several objects are named '"
                  + place
                  + "', such as "
                  + found.get(0)
                  + " and "
                  + found.get(1)
                  + "; give the index");
    }
    dictionary
        .typeFault(found.get(0))
        .filter(fault -> type == null)
        .ifPresent(
            fault ->
                terminal
                    .err()
                    .println(
                        "warning: in "
                            + eds
                            + ", "
                            + found.get(0)
                            + " "
                            + fault
                            + "; --type says what it is"));
    Optional<DictionaryEntry> entry = dictionary.entry(found.get(0)).filter(known -> type == null);
    terminal.report(
        json ->
            json.put("nodeId", nodeId)
                .put("index", found.get(0).index())
                .put("subIndex", found.get(0).subIndex())
                .put("name", entry.map(DictionaryEntry::name)));
    return new Target(
        found.get(0), entry, Optional.ofNullable(type).or(() -> entry.map(DictionaryEntry::type)));
  }

  /** {@code request} is such as "the read of 0x1000:0". */
  byte[] transfer(String request, boolean segmented, Transfer transfer)
      throws BadInputException, BusException, CommissioningException {
    try (OpenBus open =
        bus.open(
            terminal, Optional.ofNullable(eds).map(file -> "sim:" + file + "?node=" + nodeId))) {
      SdoSettings.Mode mode =
          block
              ? SdoSettings.Mode.BLOCK
              : segmented ? SdoSettings.Mode.SEGMENTED : SdoSettings.Mode.NORMAL;
      Master master = open.master();
      RemoteNode client =
          master
              .bus()
              .link(nodeId)
              .sdo(
                  new SdoEndpoint(
                      "node " + nodeId,
                      nodeId,
                      channel == null ? SdoChannel.standard(nodeId) : channel,
                      timeout,
                      described),
                  new SdoSettings(timeout, mode, !noCrc, SdoSettings.DEFAULT.blockSize()),
                  open::isCancelled);
      ProgressLine progress = new ProgressLine(terminal);
      Timer showing =
          master
              .bus()
              .loop()
              .every(
                  PROGRESS_PERIOD,
                  () -> {
                    if (client.progress().bytes() > 0) {
                      progress.show(textOf(client.progress()));
                    }
                  });
      try {
        byte[] value = transfer.run(client);
        if (client.strays() > 0) {
          terminal
              .err()
              .println(
                  "warning: "
                      + client.strays()
                      + " of the node's frames answered no request. Is there a second master, or a"
                      + " second node "
                      + nodeId
                      + "?");
        }
        return value;
      } catch (SdoException e) {
        master.requireRunning();
        terminal.report(json -> json.put("failure", e.kind()).number("abortCode", abortCodeOf(e)));
        throw new BusException("node " + nodeId + " " + e.explain(request) + advice(e));
      } finally {
        progress.end();
        showing.cancel();
      }
    }
  }

  private static Optional<BigDecimal> abortCodeOf(SdoException failure) {
    return Optional.of(failure)
        .filter(any -> failure.kind() == SdoException.Cause.REFUSED)
        .map(any -> BigDecimal.valueOf(Integer.toUnsignedLong(failure.abortCode())));
  }

  /** Bytes are hexadecimal, and a number or a text is given as such too. */
  void report(byte[] bytes, DataType known) {
    terminal.report(
        json -> {
          json.put("type", known.toString()).put("size", bytes.length);
          json.put("data", HexFormat.of().withUpperCase().formatHex(bytes));
          if (known.isNumber()) {
            json.number("value", known.decode(Arrays.copyOf(bytes, known.size())));
          } else {
            json.put(
                "value",
                known.kind() == DataType.Kind.TEXT
                    ? known.decodeText(bytes)
                    : TypedValue.format(bytes, known));
          }
        });
  }

  private static String textOf(SdoProgress progress) {
    long total = progress.total().orElse(0);
    return total == 0
        ? String.format(Locale.ROOT, "%,d bytes", progress.bytes())
        : String.format(
            Locale.ROOT,
            "%,d of %,d bytes (%d %%)",
            progress.bytes(),
            total,
            100 * progress.bytes() / total);
  }

  private String advice(SdoException failure) {
    if (failure.kind() == SdoException.Cause.SILENT) {
      return ". Check its power, node ID and bit rate, and that it is not stopped";
    }
    return block && failure.is(AbortCode.BAD_COMMAND)
        ? ". It may lack block transfer; try without --block"
        : "";
  }
}
