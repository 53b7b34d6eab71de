package org.canbench.cli.bus;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.canbench.installation.BadInputException;
import org.canbench.installation.InstrumentAddress;
import org.canbench.simulation.SimulatedBench;
import org.canbench.simulation.scpi.SimulatedInstrument;
import org.canbench.transport.BusException;
import org.canbench.transport.Scheduler;
import org.canbench.transport.scpi.InstrumentServer;
import org.canbench.transport.socketcand.Endpoint;

/** The servers of {@code canbench sim} for the instruments of a bench, one for each. */
final class ServedInstruments implements AutoCloseable {
  private final Map<String, InstrumentServer> servers = new LinkedHashMap<>();

  /**
   * Starts to listen.
   *
   * @param wanted by the names of instruments; the others listen on the host of {@code beside}
   */
  ServedInstruments(
      SimulatedBench simulation,
      Map<String, String> wanted,
      Endpoint beside,
      Executor loop,
      Scheduler scheduler)
      throws BadInputException, BusException {
    Map<String, Endpoint> named = new HashMap<>();
    for (Map.Entry<String, String> entry : wanted.entrySet()) {
      named.put(entry.getKey(), endpointOf(entry.getKey(), entry.getValue(), simulation));
    }
    int port = InstrumentAddress.USUAL_PORT;
    try {
      for (Map.Entry<String, SimulatedInstrument> entry : simulation.instruments().entrySet()) {
        while (named.containsValue(new Endpoint(beside.host(), port))) {
          port++;
        }
        Endpoint endpoint =
            named.containsKey(entry.getKey())
                ? named.get(entry.getKey())
                : new Endpoint(beside.host(), beside.port() == 0 ? 0 : port++);
        servers.put(
            entry.getKey(),
            new InstrumentServer(endpoint, entry.getValue()::connect, loop, scheduler));
      }
    } catch (BusException e) {
      close();
      throw new BusException(e.getMessage() + ". Choose another port with --instrument NAME=PORT");
    }
  }

  private static Endpoint endpointOf(String name, String place, SimulatedBench simulation)
      throws BadInputException {
    Set<String> known = simulation.instruments().keySet();
    if (!known.contains(name)) {
      throw BadInputException.plain(
          "there is no instrument '"
              + name
              + "'"
              + (known.isEmpty() ? "" : "; there are: " + String.join(", ", known)));
    }
    try {
      return Endpoint.parse(
          place.matches("(.*:)?\\d+") ? place : place + ":" + InstrumentAddress.USUAL_PORT);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(
          "--instrument " + name + ": '" + place + "' is no HOST:PORT, such as 127.0.0.1:5025");
    }
  }

  /** As {@code --bus} takes them. */
  Stream<String> addresses() {
    return servers.entrySet().stream()
        .map(server -> server.getKey() + "=" + server.getValue().uri());
  }

  @Override
  public void close() {
    servers.values().forEach(InstrumentServer::close);
  }
}
