package org.canbench.transport.socketcand;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;

/** Buses behind a socketcand server. */
public final class SocketcandAdapter implements Adapter {
  private static final Pattern PLACE = Pattern.compile("//([^/]*)(?:/([\\w.:-]*))?");

  @Override
  public String scheme() {
    return "socketcand";
  }

  @Override
  public String title() {
    return "A remote bench or 'canbench sim': socketcand://HOST[:PORT][/BUS]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "No remote frames, so no node guarding and no PDOs on request.",
        "The server sets the bit rate; --bitrate only paces our frames.",
        "CAN FD only with Canbench's own server.",
        "No frame is confirmed. Only Canbench's own server reports lost frames.",
        "Servers are not searched for.");
  }

  @Override
  public Set<Ability> abilities() {
    return Set.of(Ability.FD);
  }

  @Override
  public List<Found> find() {
    return List.of();
  }

  @Override
  public Opener prepare(BusUri uri, String name, BusSettings settings) {
    uri.allowOptions();
    Matcher place = PLACE.matcher(uri.place());
    if (!place.matches()) {
      throw new IllegalArgumentException(
          "write it as socketcand://HOST:PORT/BUS, such as socketcand://127.0.0.1:29536/can0");
    }
    Endpoint server = Endpoint.parse(place.group(1));
    String bus = place.group(2) == null || place.group(2).isEmpty() ? name : place.group(2);
    return () -> SocketcandLink.open(server, bus, settings);
  }
}
