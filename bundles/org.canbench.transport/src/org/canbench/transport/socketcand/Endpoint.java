package org.canbench.transport.socketcand;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.BusException;

/** A TCP address as typed. Without a host it is loopback; without a port, socketcand's own. */
public record Endpoint(String host, int port) {
  private static final Pattern FORM = Pattern.compile("(\\[[^\\]]+\\]|[\\w.-]*)(?::(\\d{1,5}))?");

  /** Throws an IllegalArgumentException that says what is wrong. */
  public static Endpoint parse(String text) {
    Matcher match = FORM.matcher(text.matches("\\d+") ? ":" + text : text);
    if (!match.matches() || match.group(2) != null && Integer.parseInt(match.group(2)) > 0xFFFF) {
      throw new IllegalArgumentException("'" + text + "' is no HOST:PORT, such as 127.0.0.1:29536");
    }
    return new Endpoint(
        match.group(1).isEmpty() ? "127.0.0.1" : match.group(1),
        match.group(2) == null ? Messages.DEFAULT_PORT : Integer.parseInt(match.group(2)));
  }

  InetSocketAddress resolve() throws BusException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new BusException("the host name " + host + " is unknown");
    }
    return address;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
