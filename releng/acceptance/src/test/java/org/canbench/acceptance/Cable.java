package org.canbench.acceptance;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** A relay to a server on loopback, which can be pulled and plugged in again. */
final class Cable implements AutoCloseable {
  private final ServerSocket entrance = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new ArrayList<>();
  private final int target;
  private boolean pulled;
  private int refusals;

  Cable(int target) throws IOException {
    this.target = target;
    inBackground(
        () -> {
          while (!entrance.isClosed()) {
            admit(entrance.accept());
          }
        });
  }

  int port() {
    return entrance.getLocalPort();
  }

  synchronized int refusals() {
    return refusals;
  }

  synchronized void pull() throws IOException {
    pulled = true;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  synchronized void plugIn() {
    pulled = false;
  }

  private synchronized void admit(Socket client) throws IOException {
    if (pulled) {
      refusals++;
      client.close();
      return;
    }
    Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
    for (Socket from : List.of(client, server)) {
      Socket to = from == client ? server : client;
      from.setTcpNoDelay(true);
      sockets.add(from);
      inBackground(
          () -> {
            try (to) {
              from.getInputStream().transferTo(to.getOutputStream());
            }
          });
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException e) {
                // A closed socket is how each of these threads ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    pull();
  }
}
