package org.canbench.testing;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A TCP server on loopback whose every byte a test decides. It shares no code with the product. */
public final class MockInstrument implements AutoCloseable {
  public static final String IDENTITY = "ACME,Mock 1,0042,1.0";

  /** One client's connection. */
  public record Client(Socket socket) {
    /** As it is, with one byte for each character. */
    public void write(String text) throws IOException {
      socket.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
    }
  }

  /** Returns false to leave the message to the usual answers. */
  @FunctionalInterface
  public interface Habit {
    boolean handle(String message, Client client) throws IOException;
  }

  public final List<String> received = new CopyOnWriteArrayList<>();
  public final Queue<String> errors = new ConcurrentLinkedQueue<>();

  private final ServerSocket server = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile Habit habit = (message, client) -> false;

  /** Serves one client after the other, as most instruments do. */
  public MockInstrument() throws IOException {
    Thread thread = new Thread(this::serve);
    thread.setDaemon(true);
    thread.start();
  }

  public void with(Habit given) {
    habit = given;
  }

  public String uri() {
    return "tcp://"
        + (server.getInetAddress().getAddress().length == 4 ? "127.0.0.1" : "[::1]")
        + ":"
        + server.getLocalPort();
  }

  public int connections() {
    return sockets.size();
  }

  private void serve() {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        sockets.add(socket);
        socket.setTcpNoDelay(true);
        BufferedReader lines =
            new BufferedReader(
                new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          received.add(line);
          answer(line, new Client(socket));
        }
      } catch (IOException e) {
        // A closed socket ends its client.
      }
    }
  }

  private void answer(String message, Client client) throws IOException {
    if (!habit.handle(message, client)) {
      client.write(
          switch (message) {
            case "*IDN?" -> IDENTITY + "\n";
            case "*OPC?" -> "1\n";
            case "SYST:ERR?" -> Objects.requireNonNullElse(errors.poll(), "+0,\"No error\"") + "\n";
            default -> "";
          });
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
