package org.canbench.cli.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.cli.terminal.Terminal;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.transport.BusException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name one bus. */
public final class BusOptions {
  public static final String URIS =
      "socketcan:can0, slcan:PORT, pcan:usb1, socketcand://HOST:PORT/BUS or sim:FILE";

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
    BusChoice choice = BusChoice.parse(List.of(text));
    return new OpenBus(choice, benchOf(choice, bitRate.bitsPerSecond), terminal);
  }

  /** A bench of bare buses. One without a name is called after its interface. */
  public static Bench benchOf(BusChoice choice, int bitRate) {
    List<Bus> buses = new ArrayList<>();
    choice
        .uris()
        .forEach(
            (name, uri) -> {
              Matcher own =
                  Pattern.compile("(?:socketcan:|socketcand://[^/]*/)([\\w.-]+)")
                      .matcher(uri.toString());
              buses.add(
                  new Bus(!name.isEmpty() ? name : own.matches() ? own.group(1) : "can0", bitRate));
            });
    return new Bench("", buses, List.of(), List.of(), List.of());
  }
}
