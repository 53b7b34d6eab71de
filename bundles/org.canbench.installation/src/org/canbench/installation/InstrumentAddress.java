package org.canbench.installation;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.adapters.SerialStream;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.scpi.ByteStream;
import org.canbench.transport.scpi.InstrumentWay;
import org.canbench.transport.scpi.StreamPort;
import org.canbench.transport.scpi.TcpStream;
import org.canbench.transport.socketcand.Endpoint;

/** The URI of a real instrument, once it has been checked. */
public final class InstrumentAddress {
  public static final String FORMS = "tcp://HOST:PORT or serial:PORT?baud=9600";
  public static final int USUAL_PORT = 5025;

  private final BusUri uri;
  private final ByteStream.Opener stream;
  private final String lineEnd;

  /** Opens nothing. Throws an IllegalArgumentException that says what is wrong. */
  public InstrumentAddress(BusUri uri) {
    this.uri = uri;
    if (!isOne(uri)) {
      throw new IllegalArgumentException("the address of an instrument is " + FORMS);
    } else if (isSerial()) {
      uri.allowOptions("baud", "format", "flow", "end", "remote");
      stream = SerialStream.prepare(uri);
    } else {
      uri.allowOptions("end", "remote");
      Endpoint endpoint = endpointOf(uri);
      stream = () -> TcpStream.connect(endpoint.host(), endpoint.port());
    }
    lineEnd =
        switch (uri.option("end").orElse("lf").toLowerCase(Locale.ROOT)) {
          case "lf" -> "\n";
          case "cr" -> "\r";
          case "crlf" -> "\r\n";
          default -> throw new IllegalArgumentException("end is lf, cr or crlf");
        };
  }

  /** Whether its scheme is one for instruments. */
  public static boolean isOne(BusUri uri) {
    return uri.scheme().equals("tcp") || uri.scheme().equals("serial");
  }

  private boolean isSerial() {
    return uri.scheme().equals("serial");
  }

  static Endpoint endpointOf(BusUri uri) {
    Matcher parts =
        Pattern.compile("//(\\[[^\\]]+\\]|[\\w.-]+)(?::([1-9]\\d{0,4}))?/?").matcher(uri.place());
    if (!parts.matches() || parts.group(2) != null && Integer.parseInt(parts.group(2)) > 0xFFFF) {
      throw new IllegalArgumentException("write it as tcp://HOST:PORT, with a port of 1 to 65535");
    }
    return new Endpoint(
        parts.group(1), parts.group(2) == null ? USUAL_PORT : Integer.parseInt(parts.group(2)));
  }

  public InstrumentWay wayOn(RealTimeLoop loop) {
    return new InstrumentWay(
        isSerial() ? InstrumentWay.Kind.SERIAL : InstrumentWay.Kind.TCP,
        listener -> new StreamPort(stream, work -> loop.post(List.of(work)), listener),
        lineEnd,
        uri.option("remote").isPresent());
  }
}
