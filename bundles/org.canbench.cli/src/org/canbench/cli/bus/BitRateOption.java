package org.canbench.cli.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.ProgressLine;
import org.canbench.cli.terminal.Terminal;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.TimingOptions;
import org.canbench.installation.UnknownBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.BusPace;
import org.canbench.transport.live.BusUri;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How fast the buses run, where no bench says so. */
public final class BitRateOption {
  private static final int AUTO = 0;

  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      converter = RateOrAuto.class,
      description =
          "Such as 500k, for a bus that no bench describes. 'auto' finds it by listening only.")
  private Integer bitsPerSecond;

  @Mixin private TimingFlags timing;

  /** Takes the word auto too. */
  public static final class RateOrAuto implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return text.equalsIgnoreCase("auto") ? AUTO : new Converters.BitRateText().convert(text);
    }
  }

  /** Each text is that of a {@code --bus}. */
  public BusChoice choose(List<String> uris) throws BadInputException {
    return timing.choose(uris);
  }

  /** For a command that has a bench, whose bit rates hold. */
  public void yieldTo(List<Bus> buses, Terminal terminal) throws BadInputException {
    if (bitsPerSecond == null) {
      return;
    } else if (bitsPerSecond == AUTO) {
      throw BadInputException.plain("--bitrate auto is for a bus that has no bench yet");
    }
    buses.stream()
        .filter(bus -> bus.bitsPerSecond() != bitsPerSecond)
        .forEach(
            bus ->
                terminal.warn(
                    "--bitrate has no effect: the bench runs "
                        + bus.name()
                        + " at "
                        + bus.settings()));
  }

  /** A bench of bare buses. One without a name is called after its interface. */
  public Bench benchOf(BusChoice choice, Terminal terminal) throws BadInputException, BusException {
    List<Bus> buses = new ArrayList<>();
    for (Map.Entry<String, BusUri> named : choice.uris().entrySet()) {
      BusUri uri = named.getValue();
      Matcher own =
          Pattern.compile("(?:socketcan:|socketcand://[^/]*/)([\\w.-]+)")
              .matcher(uri.scheme() + ":" + uri.place());
      String name =
          !named.getKey().isEmpty() ? named.getKey() : own.matches() ? own.group(1) : "can0";
      buses.add(new Bus(name, settingsOf(uri, terminal)));
    }
    return new Bench("", buses, List.of(), List.of(), List.of());
  }

  /** A server has its own bit rate, so a data bit rate alone can ask it for CAN FD. */
  private static BusSettings withoutBitRate(BusUri uri) {
    return uri.scheme().equals("socketcand") && uri.option(TimingOptions.DATA_BIT_RATE).isPresent()
        ? BusSettings.classic(BusPace.ASSUMED_RATE)
        : BusSettings.UNKNOWN;
  }

  private BusSettings settingsOf(BusUri uri, Terminal terminal)
      throws BadInputException, BusException {
    if (bitsPerSecond == null || bitsPerSecond != AUTO) {
      return TimingOptions.settingsOf(
          uri, bitsPerSecond == null ? withoutBitRate(uri) : BusSettings.classic(bitsPerSecond));
    }
    ProgressLine progress = new ProgressLine(terminal);
    BusSettings found;
    try {
      found =
          UnknownBus.findSettings(
              uri,
              terminal.installation().adapters().get(),
              tried -> progress.show("Listening at " + tried),
              terminal::isInterrupted);
    } finally {
      progress.end();
    }
    terminal.err().println(uri + " runs at " + found + ".");
    terminal.report(
        json ->
            json.list(
                "foundRates",
                List.of(found),
                (item, settings) -> {
                  item.put("uri", uri.toString()).put("bitRate", settings.bitRate().getAsInt());
                  settings.dataBitRate().ifPresent(rate -> item.put("dataBitRate", rate));
                }));
    return TimingOptions.settingsOf(uri, found);
  }
}
