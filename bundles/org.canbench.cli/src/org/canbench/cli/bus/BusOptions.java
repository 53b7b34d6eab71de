package org.canbench.cli.bus;

import java.util.List;
import java.util.Optional;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.transport.BusException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name one bus. */
public final class BusOptions {
  public static final String URIS =
      "socketcan:can0, slcan:PORT, pcan:usb1, kvaser:0, vector:0, ixxat:0, gsusb:0,"
          + " socketcand://HOST:PORT/BUS or sim:FILE";

  @Option(names = "--bus", paramLabel = "[NAME=]URI", description = "The bus: " + URIS + ".")
  private String uri;

  @Mixin private BitRateOption bitRate;

  /**
   * Opens the bus.
   *
   * @param standIn the URI of a simulation to use if no bus was given
   */
  OpenBus open(Terminal terminal, Optional<String> standIn) throws BadInputException, BusException {
    String text =
        Optional.ofNullable(uri)
            .or(() -> standIn)
            .orElseThrow(() -> BadInputException.plain("say which bus, with --bus " + URIS));
    BusChoice choice = bitRate.choose(List.of(text));
    return new OpenBus(choice, bitRate.benchOf(choice, terminal), terminal);
  }
}
