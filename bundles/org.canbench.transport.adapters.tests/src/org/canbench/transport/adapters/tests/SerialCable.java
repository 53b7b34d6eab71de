package org.canbench.transport.adapters.tests;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;
import org.canbench.testing.Background;
import org.canbench.testing.Command;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.SlcanAdapter;

/** A pseudo-terminal for our driver, with scripted firmware or another program at its other end. */
final class SerialCable implements AutoCloseable {
  /** Every line that the firmware has read, empty ones too. */
  final List<String> commands = new CopyOnWriteArrayList<>();

  final Path port;
  private Background socat;

  SerialCable(Path folder) throws InterruptedException {
    Command.requirePeer("socat", "socat", "-V");
    port = folder.resolve("adapter");
  }

  void plug(String otherEnd) throws IOException {
    socat =
        Background.after(
            "starting data transfer", "socat", "-d", "-d", "PTY,rawer,link=" + port, otherEnd);
  }

  /** Firmware that gives these bytes in answer to each command. */
  void plugFirmware(UnaryOperator<String> firmware) throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      plug("TCP:127.0.0.1:" + listener.getLocalPort() + ",nodelay");
      Socket socket = listener.accept();
      socket.setTcpNoDelay(true);
      new Thread(new FutureTask<>(() -> serve(socket, firmware))).start();
    }
  }

  private Void serve(Socket socket, UnaryOperator<String> firmware) throws IOException {
    try (socket;
        InputStream input = new BufferedInputStream(socket.getInputStream())) {
      StringBuilder line = new StringBuilder();
      for (int next = input.read(); next >= 0; next = input.read()) {
        if (next == '\r') {
          commands.add(line.toString());
          socket
              .getOutputStream()
              .write(firmware.apply(line.toString()).getBytes(StandardCharsets.US_ASCII));
          line.setLength(0);
        } else {
          line.append((char) next);
        }
      }
      return null;
    }
  }

  LiveBus open(String options, int bitRate) throws BusException {
    return new LiveBus(new SlcanAdapter(), "slcan:" + port + options, BusSettings.classic(bitRate));
  }

  LiveBus open() throws BusException {
    return open("", 500_000);
  }

  @Override
  public void close() {
    if (socat != null) {
      socat.close();
    }
  }
}
