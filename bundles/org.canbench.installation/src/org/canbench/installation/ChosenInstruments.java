package org.canbench.installation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.live.BusUri;

/** Where the instruments of some benches lead: to real ones, or into simulations. */
final class ChosenInstruments {
  /** Reads the file of a sim: URI, once for all the buses and instruments that name it. */
  @FunctionalInterface
  interface SimulatedFiles {
    SimulatedFile read(BusUri uri) throws BadInputException;
  }

  private sealed interface Route {}

  private record Real(InstrumentAddress address, BusAddress known) implements Route {}

  private record Simulated(SimulatedFile file) implements Route {}

  private final Map<Bench, Map<Node, Route>> routes = new IdentityHashMap<>();

  /** An instrument's address needs no name where there is only one instrument left to take it. */
  static BusChoice named(BusChoice choice, Collection<Bench> benches) throws BadInputException {
    BusUri rest = choice.uris().get("");
    if (rest == null || BusChoice.isSimulation(rest)) {
      return choice;
    }
    List<String> open =
        benches.stream()
            .flatMap(bench -> bench.instruments().stream())
            .map(Node::name)
            .filter(name -> !choice.uris().containsKey(name))
            .distinct()
            .toList();
    if (!InstrumentAddress.isOne(rest)) {
      if (benches.stream().allMatch(bench -> bench.buses().isEmpty())
          && benches.stream().anyMatch(bench -> !bench.instruments().isEmpty())) {
        throw BadInputException.plain(
            rest
                + ": the bench has no CAN bus, and the address of an instrument is "
                + InstrumentAddress.FORMS);
      }
      return choice;
    } else if (open.size() != 1) {
      throw BadInputException.plain(
          open.isEmpty()
              ? rest + " is the address of an instrument, but no instrument needs one"
              : "say which instrument is meant, as in --bus " + open.get(0) + "=" + rest);
    }
    Map<String, BusUri> uris = new LinkedHashMap<>(choice.uris());
    uris.put(open.get(0), uris.remove(""));
    return new BusChoice(uris);
  }

  /**
   * In a run every instrument needs a URI: a real device must not be checked by a meter that is
   * simulated by oversight. Other work leaves out those that have none.
   */
  void route(BusChoice choice, Bench bench, boolean isRun, SimulatedFiles files)
      throws BadInputException {
    Map<Node, Route> ways = new LinkedHashMap<>();
    Optional<BusUri> rest =
        Optional.ofNullable(choice.uris().get(""))
            .filter(uri -> isRun && BusChoice.isSimulation(uri));
    List<String> lacking = new ArrayList<>();
    Set<BusAddress> taken = new HashSet<>();
    for (Node instrument : bench.instruments()) {
      BusUri uri = choice.uris().getOrDefault(instrument.name(), rest.orElse(null));
      try {
        if (uri == null) {
          lacking.add("--bus " + instrument.name() + "=URI");
        } else if (BusChoice.isSimulation(uri)) {
          ways.put(instrument, simulated(instrument, uri, files));
        } else {
          Real real = new Real(new InstrumentAddress(uri), BusAddress.of(uri, instrument.name()));
          if (!taken.add(real.known)) {
            throw new IllegalArgumentException("it is given for two instruments");
          }
          ways.put(instrument, real);
        }
      } catch (IllegalArgumentException e) {
        throw BadInputException.plain(instrument.name() + "=" + uri + ": " + e.getMessage());
      }
    }
    if (isRun && !lacking.isEmpty()) {
      throw BadInputException.plain(
          "the bench "
              + bench.name()
              + " needs a URI for each of its instruments too: "
              + String.join(" ", lacking)
              + ". Write "
              + InstrumentAddress.FORMS
              + ". To simulate one, give it sim:FILE with the bench's file");
    }
    routes.put(bench, ways);
  }

  private static Route simulated(Node instrument, BusUri uri, SimulatedFiles files)
      throws BadInputException {
    if (!SimulatedFile.isBench(Path.of(uri.place()))) {
      throw new IllegalArgumentException("only a bench can simulate an instrument");
    }
    SimulatedFile file = files.read(uri);
    if (!file.powerUp(new VirtualClock(), Bus::settings)
        .instruments()
        .containsKey(instrument.name())) {
      throw new IllegalArgumentException("that bench has no instrument of this name");
    }
    return new Simulated(file);
  }

  /** {@code bus} is an instrument's own. */
  Optional<BusAddress> addressOf(Bench bench, Bus bus) {
    return routes.get(bench).entrySet().stream()
        .filter(way -> way.getKey().bus().equals(bus) && way.getValue() instanceof Real)
        .map(way -> ((Real) way.getValue()).known)
        .findFirst();
  }

  boolean areAllSimulated(Bench bench) {
    return routes.get(bench).values().stream().allMatch(Simulated.class::isInstance);
  }

  void attach(
      Bench bench,
      Wiring wiring,
      RealTimeLoop realTime,
      Function<SimulatedFile, SimulatedBench> simulations,
      BusTap tap) {
    routes
        .get(bench)
        .forEach(
            (instrument, route) -> {
              if (route instanceof Real real) {
                wiring
                    .instruments()
                    .add(new Wiring.Attachment(instrument, real.address.wayOn(realTime), tap));
              } else {
                wiring.simulate(instrument, simulations.apply(((Simulated) route).file), tap);
              }
            });
  }
}
