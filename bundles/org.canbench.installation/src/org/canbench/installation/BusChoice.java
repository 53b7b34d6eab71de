package org.canbench.installation;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.BusUri;

/**
 * What the user said with {@code --bus}.
 *
 * @param uris by the name of a bus; the empty name stands for one given without a name
 */
public record BusChoice(Map<String, BusUri> uris) {
  /** Everything is simulated. */
  public static final BusChoice NONE = new BusChoice(Map.of());

  private static final Pattern NAMED = Pattern.compile("\\s*([^=:\\s]+)\\s*=(.*)");

  /** Each text is {@code [NAME=]URI}. */
  public static BusChoice parse(List<String> texts) throws BadInputException {
    Map<String, BusUri> uris = new LinkedHashMap<>();
    for (String text : texts) {
      Matcher named = NAMED.matcher(text);
      String name = named.matches() ? named.group(1) : "";
      try {
        if (uris.put(name, BusUri.parse(name.isEmpty() ? text : named.group(2))) != null) {
          throw BadInputException.plain(
              name.isEmpty()
                  ? "several buses need their names, as in main=" + text
                  : "the bus " + name + " is given twice");
        }
      } catch (IllegalArgumentException e) {
        throw BadInputException.plain(e.getMessage());
      }
    }
    return new BusChoice(Collections.unmodifiableMap(uris));
  }

  /** Refuses a name that none of the benches has. */
  void requireKnown(Collection<Bench> benches) throws BadInputException {
    List<String> known =
        benches.stream()
            .flatMap(bench -> bench.busesAndInstruments().stream())
            .map(Bus::name)
            .distinct()
            .toList();
    for (String name : uris.keySet()) {
      if (name.isEmpty() ? known.isEmpty() : !known.contains(name)) {
        throw BadInputException.plain(
            known.isEmpty()
                ? "a bus was chosen, but no bench is imported"
                : "the bench has no bus '" + name + "'; it has " + String.join(", ", known));
      }
    }
  }

  /**
   * Every bus needs a URI: a supply that is real must not be checked by a meter that is simulated
   * by oversight.
   */
  Map<Bus, BusUri> assign(Bench bench) throws BadInputException {
    List<Bus> unnamed =
        bench.buses().stream().filter(bus -> !uris.containsKey(bus.name())).toList();
    BusUri rest = uris.get("");
    if (!unnamed.isEmpty() && (rest == null || unnamed.size() > 1 && !offersSeveral(rest))) {
      throw BadInputException.plain(
          "the bench "
              + bench.name()
              + " needs a URI for each of its buses: "
              + bench.buses().stream()
                  .map(
                      bus ->
                          "--bus "
                              + bus.name()
                              + "="
                              + (uris.containsKey(bus.name()) ? uris.get(bus.name()) : "URI"))
                  .collect(Collectors.joining(" "))
              + ". To simulate one of them, give it sim:FILE with the bench's file");
    }
    Map<Bus, BusUri> assigned = new LinkedHashMap<>();
    for (Bus bus : bench.buses()) {
      BusUri uri = uris.getOrDefault(bus.name(), rest);
      if (!offersSeveral(uri) && assigned.containsValue(uri)) {
        throw BadInputException.plain(uri + " is given for two buses");
      }
      assigned.put(bus, uri);
    }
    return assigned;
  }

  private static boolean offersSeveral(BusUri uri) {
    return isSimulation(uri)
        || uri.scheme().equals("socketcand") && uri.place().matches("//[^/]*/?");
  }

  static boolean isSimulation(BusUri uri) {
    return uri.scheme().equals("sim");
  }

  /** Whether the adapter of that bus is opened so that it cannot send. */
  public boolean isListenOnly(Bus bus) {
    return uriOf(bus).filter(BusUri::isListenOnly).isPresent();
  }

  Optional<BusUri> uriOf(Bus bus) {
    return Optional.ofNullable(uris.getOrDefault(bus.name(), uris.get("")));
  }

  /** Those of the bus, with the options of its URI. {@link ChosenBuses#prepare} checks them. */
  public BusSettings settingsOf(Bus bus) {
    return uriOf(bus).map(uri -> TimingOptions.apply(uri, bus.settings())).orElse(bus.settings());
  }

  /** Whether the bus or its URI has a data bit rate. */
  public boolean isFd(Bus bus) {
    return bus.settings().isFd()
        || uriOf(bus).flatMap(uri -> uri.option(TimingOptions.DATA_BIT_RATE)).isPresent();
  }

  /** Gives these options to each URI that does not have them. */
  public BusChoice withDefaults(Map<String, String> options) {
    Map<String, BusUri> completed = new LinkedHashMap<>(uris);
    completed.replaceAll(
        (name, uri) -> InstrumentAddress.isOne(uri) ? uri : uri.withDefaults(options));
    return new BusChoice(Collections.unmodifiableMap(completed));
  }

  public Mode mode() {
    long simulated = uris.values().stream().filter(BusChoice::isSimulation).count();
    return simulated == uris.size() ? Mode.SIMULATED : simulated == 0 ? Mode.LIVE : Mode.MIXED;
  }

  /** Whether adapters are used. What lies behind an adapter cannot be known. */
  public enum Mode {
    SIMULATED,
    LIVE,
    MIXED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The sentence with which output and reports say what a run used. */
  public String statement() {
    return switch (mode()) {
      case SIMULATED -> "Simulated run: no hardware was used.";
      case LIVE -> "Live run on " + this + ".";
      case MIXED -> "Partly simulated run on " + this + ".";
    };
  }

  @Override
  public String toString() {
    return uris.entrySet().stream()
        .map(bus -> (bus.getKey().isEmpty() ? "" : bus.getKey() + "=") + bus.getValue())
        .collect(Collectors.joining(", "));
  }
}
