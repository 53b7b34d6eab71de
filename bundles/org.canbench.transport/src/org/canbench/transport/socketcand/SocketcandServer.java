package org.canbench.transport.socketcand;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.canbench.transport.BusException;
import org.canbench.transport.Scheduler;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;

/** Serves virtual buses over TCP, on one thread, and keeps their clock in step with real time. */
public final class SocketcandServer implements AutoCloseable {
  private static final Duration LONGEST_SLEEP = Duration.ofMillis(20);

  /** A simulation too slow for real time falls behind, but still serves its clients. */
  private static final Duration LONGEST_STEP = Duration.ofMillis(50);

  private static final Duration TOO_SHORT_TO_SLEEP = Duration.ofNanos(50_000);
  private static final int MOST_CLIENTS = 256;

  private final Map<String, VirtualBus> buses;
  private final VirtualClock clock;
  private final Consumer<String> log;
  private final Selector selector;
  private final ServerSocketChannel listener;
  private final Endpoint endpoint;
  private final List<ServedClient> clients = new ArrayList<>();
  private final Queue<Runnable> inbox = new ConcurrentLinkedQueue<>();
  private final Duration epoch;
  private final long origin;
  private Duration busOffUntil = Duration.ZERO;

  /** Starts to listen. Port 0 takes any free port. */
  public SocketcandServer(
      Endpoint wanted, Map<String, VirtualBus> buses, VirtualClock clock, Consumer<String> log)
      throws BusException {
    this.buses = buses;
    this.clock = clock;
    this.log = log;
    epoch = Duration.between(Instant.EPOCH, Instant.now()).minus(clock.now());
    origin = System.nanoTime() - clock.now().toNanos();
    try {
      InetSocketAddress address = wanted.resolve();
      selector = Selector.open();
      listener = ServerSocketChannel.open();
      try {
        listener.bind(address).configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
      } catch (IOException e) {
        close();
        throw e;
      }
      endpoint = new Endpoint(wanted.host(), listener.socket().getLocalPort());
    } catch (IOException e) {
      throw new BusException("cannot listen on " + wanted + ": " + e.getMessage());
    }
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** Hands work to the server's thread, from any thread. */
  public void post(Runnable action) {
    inbox.add(action);
    selector.wakeup();
  }

  /** Every client's adapter goes bus-off, and cannot be opened again for that long. */
  public void goBusOff(Duration time) {
    busOffUntil = clock.now().plus(time);
    clients.forEach(ServedClient::goBusOff);
  }

  public void serveUntil(BooleanSupplier stop) throws BusException {
    try {
      while (!stop.getAsBoolean()) {
        Duration idle = clock.idleTime(LONGEST_SLEEP).minus(lag());
        if (idle.compareTo(TOO_SHORT_TO_SLEEP) < 0) {
          selector.selectNow();
        } else {
          selector.select(Math.max(1, idle.toMillis()));
        }
        catchUp();
        while (!inbox.isEmpty()) {
          inbox.remove().run();
        }
        for (SelectionKey key : selector.selectedKeys()) {
          if (key.attachment() instanceof ServedClient client) {
            client.read();
          } else {
            accept();
          }
        }
        selector.selectedKeys().clear();
        // Answers are microseconds away; sending them now saves a turn.
        for (int i = 0;
            i < 16 && clock.idleTime(LONGEST_SLEEP).compareTo(TOO_SHORT_TO_SLEEP) < 0;
            i++) {
          catchUp();
        }
        clients.removeIf(client -> !client.flush());
      }
    } catch (IOException e) {
      throw new BusException("the server failed: " + e.getMessage());
    }
  }

  private Duration lag() {
    return Duration.ofNanos(System.nanoTime() - origin).minus(clock.now());
  }

  private void catchUp() {
    Duration lag = lag();
    clock.runFor(lag.compareTo(LONGEST_STEP) < 0 ? lag : LONGEST_STEP);
  }

  private void accept() throws IOException {
    SocketChannel socket = listener.accept();
    if (socket == null) {
      return;
    }
    try {
      if (clients.size() == MOST_CLIENTS) {
        throw new IOException("there are " + MOST_CLIENTS + " already");
      }
      socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
      clients.add(new ServedClient(socket, selector, this));
    } catch (IOException e) {
      log("a client was turned away: " + e.getMessage());
      socket.close();
    }
  }

  /** A single bus answers to any name. */
  VirtualBus bus(String name) throws BusException {
    if (clock.now().compareTo(busOffUntil) < 0) {
      throw new BusException("it is bus-off");
    }
    VirtualBus bus = buses.size() == 1 ? buses.values().iterator().next() : buses.get(name);
    if (bus == null) {
      throw new BusException(
          "could not open bus; there are " + String.join(" and ", buses.keySet()));
    }
    return bus;
  }

  Scheduler scheduler() {
    return clock;
  }

  /** Since 1970. */
  Duration stamp() {
    return epoch.plus(clock.now());
  }

  void log(String line) {
    log.accept(line);
  }

  @Override
  public void close() {
    try (listener;
        selector) {
      clients.forEach(ServedClient::close);
    } catch (IOException e) {
      log("closing failed: " + e.getMessage());
    }
  }
}
