package org.canbench.installation;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.socketcand.Endpoint;

/**
 * A real bus, written the same way however its URI was spelled.
 *
 * @param adapter the adapter or server
 * @param bus which of a server's buses; empty for an adapter
 */
public record BusAddress(String adapter, String bus) {
  private static final Pattern SERVER = Pattern.compile("//([^/]*)/?(.*)");
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127\\.0\\.0\\.1|\\[?::1]?|0\\.0\\.0\\.0");

  static BusAddress of(BusUri uri, String busName) {
    Matcher server = SERVER.matcher(uri.place());
    if (uri.scheme().equals("tcp")) {
      return new BusAddress("tcp:" + textOf(InstrumentAddress.endpointOf(uri)), "");
    } else if (uri.scheme().equals("serial")) {
      return new BusAddress(
          "serial:" + resolved(uri.place().replaceFirst("^//", "")).toLowerCase(Locale.ROOT), "");
    } else if (uri.scheme().equals("socketcand") && server.matches()) {
      return new BusAddress(
          "socketcand:" + textOf(Endpoint.parse(server.group(1))),
          server.group(2).isEmpty() ? busName : server.group(2));
    }
    return new BusAddress(uri.scheme() + ":" + resolved(uri.place()).toLowerCase(Locale.ROOT), "");
  }

  private static String textOf(Endpoint endpoint) {
    String host = endpoint.host().toLowerCase(Locale.ROOT);
    return (LOOPBACK.matcher(host).matches() ? "localhost" : host) + ":" + endpoint.port();
  }

  /** A serial port has several names under /dev. */
  private static String resolved(String place) {
    try {
      return place.startsWith("/") ? Path.of(place).toRealPath().toString() : place;
    } catch (IOException | InvalidPathException e) {
      return place;
    }
  }
}
