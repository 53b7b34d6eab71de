package org.canbench.transport.scpi;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.canbench.transport.BusException;
import org.canbench.transport.Scheduler;
import org.canbench.transport.socketcand.Endpoint;

/** Serves one simulated instrument over raw TCP, to several clients at a time. */
public final class InstrumentServer implements AutoCloseable {
  private static final int MOST_CLIENTS = 16;

  /** The instrument, which is used only on the thread of the loop. */
  @FunctionalInterface
  public interface Instrument {
    /** {@code client} gets the answers. The result takes the client's bytes. */
    Consumer<byte[]> connect(Consumer<byte[]> client);
  }

  /** After a client has finished writing, its answers still get so long to leave. */
  private static final Duration LAST_ANSWERS = Duration.ofSeconds(1);

  private final ServerSocket listener;
  private final Set<Client> clients = ConcurrentHashMap.newKeySet();
  private final Instrument instrument;
  private final Executor loop;
  private final Scheduler scheduler;
  private final String host;

  private final class Client implements InstrumentPort.Listener {
    private final InstrumentPort port;
    private final Consumer<byte[]> input;

    Client(Socket socket) {
      port = new StreamPort(() -> new TcpStream(socket), loop, this);
      input = instrument.connect(port::send);
    }

    @Override
    public void opened() {}

    @Override
    public void received(byte[] bytes) {
      input.accept(bytes);
    }

    @Override
    public void lost(String reason) {
      clients.remove(this);
      scheduler.after(LAST_ANSWERS, port::close);
    }
  }

  /**
   * Starts to listen. Port 0 takes any free port.
   *
   * @param loop takes work from any thread to that of the scheduler
   */
  public InstrumentServer(
      Endpoint wanted, Instrument instrument, Executor loop, Scheduler scheduler)
      throws BusException {
    this.instrument = instrument;
    this.loop = loop;
    this.scheduler = scheduler;
    host = wanted.host();
    try {
      listener = new ServerSocket(wanted.port(), MOST_CLIENTS, InetAddress.getByName(host));
    } catch (IOException e) {
      throw new BusException("cannot listen on " + wanted + ": " + e.getMessage());
    }
    Thread thread = new Thread(this::accept, "Canbench instrument server");
    thread.setDaemon(true);
    thread.start();
  }

  public String uri() {
    return "tcp://" + new Endpoint(host, listener.getLocalPort());
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        admit(listener.accept());
      } catch (IOException e) {
        // That client is gone, or the server has been closed.
      }
    }
  }

  private void admit(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    loop.execute(
        () -> {
          if (clients.size() < MOST_CLIENTS) {
            clients.add(new Client(socket));
          } else {
            new TcpStream(socket).close();
          }
        });
  }

  @Override
  public void close() {
    clients.forEach(client -> client.port.close());
    try {
      listener.close();
    } catch (IOException e) {
      // The port is free in any case.
    }
  }
}
