package org.canbench.testing;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.canbench.transport.BusException;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.socketcand.Endpoint;
import org.canbench.transport.socketcand.SocketcandAdapter;
import org.canbench.transport.socketcand.SocketcandServer;

/** One virtual bus behind a socketcand server on a free loopback port, on a thread of its own. */
public final class ServedBus implements AutoCloseable {
  public final List<String> log = new CopyOnWriteArrayList<>();
  public final SocketcandServer server;
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final FutureTask<Void> serving;

  public ServedBus(VirtualClock clock, Map<String, VirtualBus> buses) throws BusException {
    this(clock, buses, 0);
  }

  /** On the port of a server that has been closed, as if that one came back. */
  public ServedBus(VirtualClock clock, Map<String, VirtualBus> buses, int port)
      throws BusException {
    server = new SocketcandServer(Endpoint.parse("127.0.0.1:" + port), buses, clock, log::add);
    serving =
        new FutureTask<>(
            () -> {
              try (server) {
                server.serveUntil(stopped::get);
              }
              return null;
            });
    Thread thread = new Thread(serving);
    thread.setDaemon(true);
    thread.start();
  }

  public static ServedBus empty() throws BusException {
    VirtualClock clock = new VirtualClock();
    return new ServedBus(clock, Map.of("can0", new VirtualBus(clock, VirtualBus.UNTIMED)));
  }

  public int port() {
    return server.endpoint().port();
  }

  public String uri() {
    return "socketcand://" + server.endpoint();
  }

  public LiveBus connect() throws BusException {
    return new LiveBus(new SocketcandAdapter(), uri());
  }

  @Override
  public void close() {
    stopped.set(true);
    assertDoesNotThrow(() -> serving.get());
  }
}
