package org.canbench.cli.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.cli.terminal.Converters;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How fast the buses run, where no bench says so. */
public final class BitRateOption {
  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      converter = Converters.BitRateText.class,
      description = "Such as 500k, for a bus that no bench describes.")
  private Integer bitsPerSecond;

  @Mixin private TimingFlags timing;

  /** Each text is that of a {@code --bus}. */
  public BusChoice choose(List<String> uris) throws BadInputException {
    return timing.choose(uris);
  }

  /** A bench of bare buses. One without a name is called after its interface. */
  public Bench benchOf(BusChoice choice) {
    List<Bus> buses = new ArrayList<>();
    choice
        .uris()
        .forEach(
            (name, uri) -> {
              Matcher own =
                  Pattern.compile("(?:socketcan:|socketcand://[^/]*/)([\\w.-]+)")
                      .matcher(uri.scheme() + ":" + uri.place());
              buses.add(
                  new Bus(
                      !name.isEmpty() ? name : own.matches() ? own.group(1) : "can0",
                      bitsPerSecond == null
                          ? BusSettings.UNKNOWN
                          : BusSettings.classic(bitsPerSecond)));
            });
    return new Bench("", buses, List.of(), List.of(), List.of());
  }
}
