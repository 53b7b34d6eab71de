package org.canbench.transport.socketcand;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.canbench.transport.BusException;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/**
 * The server's side of one connection. What a slow client has no room for is dropped, counted and
 * reported.
 */
final class ServedClient {
  private static final int BACKLOG_BYTES = 4 << 20;
  private static final int BACKLOG_FRAMES = 1000;

  /** python-can takes the answer to rawmode only if no frame comes in the same read. */
  private static final Duration PAUSE = Duration.ofMillis(100);

  private final SocketChannel socket;
  private final SelectionKey key;
  private final SocketcandServer server;
  private final String name;
  private final Messages messages = new Messages();
  private final ByteBuffer input = ByteBuffer.allocate(1 << 14);
  private final Queue<ByteBuffer> output = new ArrayDeque<>();
  private final ByteBuffer writing = ByteBuffer.allocate(1 << 16).flip();
  private Channel port;
  private int backlog;
  private int unsent;
  private long lost;
  private boolean raw;
  private boolean fd;
  private boolean toldOfFd;
  private boolean paused;
  private boolean ending;

  ServedClient(SocketChannel socket, Selector selector, SocketcandServer server)
      throws IOException {
    this.socket = socket;
    this.server = server;
    name = socket.socket().getInetAddress().getHostAddress() + ":" + socket.socket().getPort();
    key = socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
    say(Messages.of("hi"));
  }

  void read() {
    try {
      ending |= key.isReadable() && socket.read(input.clear()) < 0;
      if (key.isReadable()) {
        messages.split(input.flip(), this::obey);
      }
    } catch (IOException e) {
      ending = true;
    }
  }

  private void obey(List<String> words) {
    if (ending) {
      return;
    }
    paused = false;
    String command = words.isEmpty() ? "" : words.get(0);
    if (command.equals("echo") || command.equals(Messages.UNPACED)) {
      say(Messages.of(command));
    } else if (port == null && command.equals("open") && words.size() == 2) {
      open(words.get(1));
    } else if (port != null && command.equals(Messages.FD) && port.carriesFdFrames()) {
      fd = true;
      say(Messages.of(command));
    } else if (port != null && command.equals("send") || fd && command.equals("fdsend")) {
      (command.equals("send") ? Messages.sentIn(words) : Messages.fdFrameIn(words))
          .ifPresentOrElse(
              this::send,
              () -> server.log(name + " sent no valid frame: " + String.join(" ", words)));
    } else if (port != null && (command.equals("rawmode") || command.equals("bcmmode"))) {
      say(Messages.of("ok"));
      raw = command.equals("rawmode");
      write();
      paused = true;
      server.scheduler().after(PAUSE, () -> paused = false);
    } else {
      say(Messages.of("error unknown command"));
    }
  }

  private void open(String bus) {
    try {
      port = server.bus(bus).connect();
      port.listen(this::forward);
      say(Messages.of("ok"));
    } catch (BusException e) {
      say(Messages.of("error " + e.getMessage()));
      ending = true;
    }
  }

  private void send(Frame frame) {
    unsent++;
    port.send(frame, () -> unsent--);
  }

  private void forward(Frame frame) {
    if (frame.isFd() && !fd) {
      if (raw && !toldOfFd) {
        toldOfFd = say(Messages.of(String.join(" ", Messages.FD_LEFT_OUT)));
      }
    } else if (raw
        && !frame.isRemote()
        && (lost > 0 || !say(Messages.frame(frame, server.stamp())))
        && lost++ == 0) {
      server.log(name + " reads too slowly, and loses frames");
    }
  }

  private boolean say(byte[] message) {
    if (backlog > BACKLOG_BYTES) {
      return false;
    }
    backlog += message.length;
    return output.add(ByteBuffer.wrap(message));
  }

  void goBusOff() {
    say(Messages.error(Incident.ErrorFrame.BUS_OFF, server.stamp()));
    paused = false;
    ending = true;
  }

  /** Writes what the socket takes. Returns false once the connection is over. */
  boolean flush() {
    if (!paused || ending) {
      write();
    }
    if (lost > 0 && backlog < BACKLOG_BYTES / 2) {
      say(Messages.lost(lost, server.stamp()));
      reportLoss();
      write();
    }
    if (ending) {
      close();
      return false;
    }
    key.interestOps(
        (unsent < BACKLOG_FRAMES ? SelectionKey.OP_READ : 0)
            | (writing.hasRemaining() ? SelectionKey.OP_WRITE : 0));
    return true;
  }

  private void write() {
    try {
      while (writing.hasRemaining() || !output.isEmpty()) {
        writing.compact();
        while (!output.isEmpty() && output.element().remaining() <= writing.remaining()) {
          backlog -= output.element().remaining();
          writing.put(output.remove());
        }
        socket.write(writing.flip());
        if (writing.hasRemaining()) {
          return;
        }
      }
    } catch (IOException e) {
      // A client that has gone may still have left frames to read; reading finds the end.
      writing.clear().flip();
      output.clear();
      backlog = 0;
    }
  }

  private void reportLoss() {
    if (lost > 0) {
      server.log(name + " has lost " + lost + " frames");
      lost = 0;
    }
  }

  void close() {
    reportLoss();
    if (port != null) {
      port.close();
    }
    try {
      socket.close();
    } catch (IOException e) {
      server.log("closing " + name + " failed: " + e.getMessage());
    }
  }
}
