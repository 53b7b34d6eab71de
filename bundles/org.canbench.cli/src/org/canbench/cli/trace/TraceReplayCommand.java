package org.canbench.cli.trace;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.cli.bus.BitRateOption;
import org.canbench.cli.bus.BusOptions;
import org.canbench.cli.bus.OpenBus;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.runner.result.ExitStatus;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code canbench trace replay}. */
@Command(
    name = "replay",
    description = "Sends the frames of a trace again, with their timing. No safe block follows.",
    footer = {
      "%nExample:",
      "  canbench trace replay bus.log --bus socketcan:can0 --filter 'id=201'"
    })
public final class TraceReplayCommand extends TraceCommand {
  private static final long UNTIMED_GAP = 1_000_000;

  @Mixin private DecodeOptions options;
  @Mixin private BitRateOption bitRate;

  @Option(
      names = "--bus",
      paramLabel = "[CHANNEL=]URI",
      required = true,
      description =
          BusOptions.URIS + ". Without a name it takes the first channel. May be repeated.")
  private List<String> uris;

  @Option(names = "--speed", paramLabel = "FACTOR", description = "2 is twice as fast.")
  private double speed = 1;

  private final Map<String, Bus> routes = new HashMap<>();
  private final Set<Bus> classicBuses = new HashSet<>();
  private Optional<Bus> unnamed = Optional.empty();
  private Duration begun;
  private long first;
  private long sent;
  private long unsendable;
  private long elsewhere;

  public TraceReplayCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  ExitStatus process(TraceReader reader) throws IOException, BadInputException, BusException {
    if (!(speed >= 0.001 && speed <= 1_000_000)) {
      throw BadInputException.plain("--speed must be 0.001 to 1000000");
    }
    BusChoice choice = bitRate.choose(uris);
    Bench bench = bitRate.benchOf(choice, terminal);
    bench.buses().forEach(bus -> routes.put(bus.name(), bus));
    unnamed =
        bench.buses().stream().filter(bus -> !choice.uris().containsKey(bus.name())).findFirst();
    unnamed.ifPresent(bus -> routes.remove(bus.name()));
    try (OpenBus open = new OpenBus(choice, bench, terminal)) {
      options.forEach(
          reader,
          terminal,
          BusSettings.UNKNOWN,
          frame -> send(frame, reader.hasTimes() ? frame.nanos : sent * UNTIMED_GAP, open));

    } catch (IOException e) {
      if (e.getCause() instanceof CommissioningException failure) {
        if (terminal.isInterrupted()) {
          return ExitStatus.INTERRUPTED;
        }
        throw new BusException(failure.getMessage());
      }
      throw e;
    } finally {
      terminal.report(
          json ->
              json.put("sent", sent)
                  .put("unsendable", unsendable)
                  .put("onOtherChannels", elsewhere));
      terminal
          .err()
          .printf(
              Locale.ROOT,
              "Sent %,d frames%s%s%n",
              sent,
              unsendable == 0
                  ? ""
                  : "; left out "
                      + unsendable
                      + " error, CAN FD or remote frames that the bus cannot carry",
              elsewhere == 0 ? "" : "; left out " + elsewhere + " of channels without a --bus");
    }
    return ExitStatus.DONE;
  }

  private void send(TraceFrame frame, long nanos, OpenBus open) throws IOException {
    if (!routes.containsKey(frame.bus) && unnamed.isPresent()) {
      routes.put(frame.bus, unnamed.get());
      unnamed = Optional.empty();
    }
    Bus bus = routes.get(frame.bus);
    if (bus == null) {
      elsewhere++;
    } else if (frame.kind == TraceFrame.Kind.ERROR) {
      unsendable++;
    } else if (open.connection().owner(bus).objectionTo(frame.toFrame()).isPresent()) {
      if (frame.kind == TraceFrame.Kind.FD && classicBuses.add(bus)) {
        terminal.warn(bus.fdRefusal() + "; they are left out. Give --bitrate and --data-bitrate");
      }
      unsendable++;
    } else {
      if (sent == 0) {
        first = nanos;
        begun = open.connection().loop().now();
      }
      try {
        Duration left =
            begun.plusNanos((long) ((nanos - first) / speed)).minus(open.connection().loop().now());
        Master master = open.master(bus);
        master.await(() -> false, left.isNegative() ? Duration.ZERO : left);
        master.send(frame.toFrame().withoutErrorState());
      } catch (CommissioningException e) {
        throw new IOException(e);
      }
      sent++;
    }
  }
}
