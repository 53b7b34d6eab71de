package org.canbench.installation;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.simulation.SimulatedBench;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusMonitor;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.LiveChannel;

/** Connects benches through the adapters and simulations that the user chose. */
public final class ChosenBuses implements Connector {
  /** Where one bus leads. */
  private sealed interface Route {}

  private record Adapted(BusUri uri, Adapter.Opener opener) implements Route {}

  private record Simulated(SimulatedFile file, Bus bus) implements Route {}

  private final Map<Bench, Map<Bus, Route>> routes = new IdentityHashMap<>();
  private final Map<BusUri, SimulatedFile> files = new HashMap<>();
  private final BusChoice choice;
  private final ChosenInstruments instruments = new ChosenInstruments();
  private final Installation installation;
  private final boolean recording;

  private ChosenBuses(BusChoice choice, Installation installation, boolean recording) {
    this.choice = choice;
    this.installation = installation;
    this.recording = recording;
  }

  /** Checks all that can be checked without touching a bus. */
  public static Connector prepare(
      BusChoice choice, Collection<Bench> benches, Installation installation)
      throws BadInputException {
    return choice.uris().isEmpty()
        ? Connector.simulated(installation.behaviours())
        : new ChosenBuses(choice, installation, false).route(benches, false);
  }

  /** The same for tests and safe blocks, which also need every instrument. */
  public static Connector forRun(
      BusChoice choice, Collection<Bench> benches, Installation installation)
      throws BadInputException {
    return choice.uris().isEmpty()
        ? Connector.simulated(installation.behaviours())
        : new ChosenBuses(ChosenInstruments.named(choice, benches), installation, false)
            .route(benches, true);
  }

  /** For listening only: frames keep the time stamps of their adapter. */
  public static Connector forRecording(BusChoice choice, Bench bench, Installation installation)
      throws BadInputException {
    return new ChosenBuses(choice, installation, true).route(List.of(bench), false);
  }

  private Connector route(Collection<Bench> benches, boolean isRun) throws BadInputException {
    choice.requireKnown(benches);
    for (Bench bench : benches) {
      Map<Bus, Route> ways = new LinkedHashMap<>();
      for (Map.Entry<Bus, BusUri> assigned : choice.assign(bench).entrySet()) {
        Bus bus = assigned.getKey();
        BusUri uri = assigned.getValue();
        try {
          BusSettings settings = TimingOptions.apply(uri, bus.settings());
          Route route =
              BusChoice.isSimulation(uri)
                  ? simulate(TimingOptions.without(uri), bench, bus)
                  : new Adapted(
                      uri,
                      installation
                          .adapters()
                          .get()
                          .prepare(TimingOptions.without(uri), bus.name(), settings));
          if (ways.containsValue(route)) {
            throw new IllegalArgumentException("its one bus cannot stand for two");
          }
          ways.put(bus, route);
        } catch (IllegalArgumentException e) {
          throw BadInputException.plain(uri + ": " + e.getMessage());
        }
      }
      routes.put(bench, ways);
      instruments.route(choice, bench, isRun, uri -> benchAt(TimingOptions.without(uri)));
    }
    return this;
  }

  private SimulatedFile benchAt(BusUri uri) throws BadInputException {
    if (!files.containsKey(uri)) {
      uri.allowOptions();
      files.put(uri, SimulatedFile.ofBench(Path.of(uri.place()), installation));
    }
    return files.get(uri);
  }

  private Route simulate(BusUri uri, Bench bench, Bus bus) throws BadInputException {
    Path path = Path.of(uri.place());
    if (!files.containsKey(uri)) {
      uri.allowOptions(
          SimulatedFile.isBench(path)
              ? new String[0]
              : SimulatedFile.isDescription(path)
                  ? new String[] {"node"}
                  : new String[] {"node", "profile"});
      List<Integer> ids =
          uri.option("node")
              .map(text -> Stream.of(text.split(",")).map(SimulatedFile::nodeIdOrNone).toList())
              .orElseGet(
                  () ->
                      bench.nodes().stream()
                          .filter(node -> node.bus().equals(bus) && node.dictionary().isPresent())
                          .map(Node::number)
                          .toList());
      Optional<String> profile = uri.option("profile");
      files.put(
          uri,
          SimulatedFile.isBench(path)
              ? SimulatedFile.ofBench(path, installation)
              : SimulatedFile.isDescription(path)
                  ? SimulatedFile.ofDescription(path, ids, installation)
                  : SimulatedFile.ofDevice(
                      path,
                      ids,
                      OptionalLong.empty(),
                      profile.isEmpty()
                          ? Optional.empty()
                          : Optional.of(installation.profile(profile.get()))));
    }
    SimulatedFile file = files.get(uri);
    return new Simulated(
        file,
        file.buses().stream()
            .filter(own -> file.buses().size() == 1 || own.name().equals(bus.name()))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "name one of its buses: "
                            + file.buses().stream()
                                .map(own -> "--bus " + own.name() + "=" + uri)
                                .collect(Collectors.joining(" or ")))));
  }

  @Override
  public Optional<BusAddress> addressOf(Bench bench, Bus bus) {
    return routes.get(bench).get(bus) instanceof Adapted adapted
        ? Optional.of(BusAddress.of(adapted.uri(), bus.name()))
        : instruments.addressOf(bench, bus);
  }

  @Override
  public Wiring open(Bench bench, Duration start, BusTap tap) throws BusException {
    Claims.leftOn(this, bench).forEach(tap::warning);
    Map<Bus, Route> ways = routes.get(bench);
    RealTimeLoop realTime = new RealTimeLoop(start);
    EventLoop loop =
        ways.values().stream().anyMatch(Adapted.class::isInstance)
                || !instruments.areAllSimulated(bench)
            ? realTime
            : new VirtualClock(start);
    Map<SimulatedFile, SimulatedBench> simulations = new HashMap<>();
    Wiring wiring = Wiring.on(loop);
    for (Map.Entry<Bus, Route> way : ways.entrySet()) {
      if (way.getValue() instanceof Adapted adapted) {
        try {
          wiring
              .channels()
              .put(
                  way.getKey(),
                  new LiveChannel(
                      adapted.opener(), realTime, monitor(way.getKey(), tap), recording));
        } catch (BusException e) {
          wiring.channels().values().forEach(Channel::close);
          throw new BusException(adapted.uri() + ": " + e.getMessage());
        }
      }
    }
    Map<Bus, Channel> adapters = Map.copyOf(wiring.channels());
    ways.forEach(
        (bus, route) -> {
          if (route instanceof Simulated simulated) {
            SimulatedBench simulation =
                simulations.computeIfAbsent(
                    simulated.file(),
                    file ->
                        file.powerUp(
                            loop,
                            own ->
                                own.equals(simulated.bus()) && bus.settings().nominal().isPresent()
                                    ? choice.settingsOf(bus)
                                    : own.settings(),
                            adapters));
            wiring.simulate(bus, simulation, simulation.bus(simulated.bus()), tap);
          }
        });
    instruments.attach(
        bench,
        wiring,
        realTime,
        file ->
            simulations.computeIfAbsent(file, any -> file.powerUp(loop, Bus::settings, adapters)),
        tap);
    return wiring;
  }

  private static BusMonitor monitor(Bus bus, BusTap tap) {
    return new BusMonitor() {
      @Override
      public void frame(Duration time, Frame frame, boolean sent) {
        tap.frame(new TraceRecord(time, bus.name(), frame, sent));
      }

      @Override
      public void incident(Duration time, Incident incident) {
        tap.incident(new BusIncident(time, bus.name(), incident));
      }
    };
  }
}
