package org.canbench.transport.socketcand;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.BusPace;
import org.canbench.transport.live.Link;

/**
 * A client's connection to one bus of a server, in raw mode. socketcand hangs up when its
 * interface's queue is full, so frames go no faster than the bus can carry them.
 */
final class SocketcandLink implements Link {
  private static final int PATIENCE_MILLIS = 3000;
  private static final int READ_MILLIS = 20;

  /** A pulled network cable ends no TCP connection, so a quiet server is asked for an echo. */
  private static final long QUIET_NANOS = Duration.ofSeconds(1).toNanos();

  private static final int UNANSWERED_ECHOES = 4;

  /** What the server has said to the question whether it needs pacing. */
  private enum Pacing {
    NOT_ASKED,
    ASKED,
    NEEDED,
    NEEDLESS
  }

  private final Endpoint server;
  private final OptionalInt bitRate;
  private final boolean fd;
  private final BusPace pace;
  private final SocketChannel socket;
  private final Selector selector;
  private final Messages messages = new Messages();
  private final Queue<List<String>> received = new ArrayDeque<>();
  private final ByteBuffer input = ByteBuffer.allocateDirect(1 << 16);
  private ByteBuffer unwritten = ByteBuffer.allocate(0);
  private long lastSign = System.nanoTime();
  private int unanswered;
  private volatile Pacing pacing = Pacing.NOT_ASKED;
  private volatile boolean hasSent;

  private SocketcandLink(Endpoint server, BusSettings settings) throws IOException {
    bitRate = settings.bitRate();
    fd = settings.isFd();
    pace = new BusPace(settings);
    this.server = server;
    socket = SocketChannel.open();
    selector = Selector.open();
  }

  static Link open(Endpoint server, String bus, BusSettings settings) throws BusException {
    InetSocketAddress address = server.resolve();
    try {
      SocketcandLink link = new SocketcandLink(server, settings);
      try {
        link.connect(address, bus);
        return link;
      } catch (IOException | BusException e) {
        link.release();
        throw e;
      }
    } catch (IOException e) {
      throw new BusException(
          "cannot connect to "
              + server
              + " ("
              + e.getMessage()
              + "). Start socketcand there (-l names the network interface on which it listens), or"
              + " 'canbench sim FILE --serve "
              + server
              + "'");
    }
  }

  private void connect(InetSocketAddress address, String bus) throws IOException, BusException {
    socket.socket().connect(address, PATIENCE_MILLIS);
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    expect("hi", "did not greet as a socketcand server");
    write(Messages.of("open " + bus));
    expect("ok", "refused the bus '" + bus + "'");
    if (fd) {
      // Before raw mode, so that no frame comes between the question and its answer.
      write(Messages.of(Messages.FD));
      expect(Messages.FD, "has no CAN FD, which only 'canbench sim' serves");
    }
    write(Messages.of("rawmode"));
    expect("ok", "refused raw mode");
  }

  private void expect(String word, String complaint) throws BusException {
    long deadline = System.nanoTime() + PATIENCE_MILLIS * 1_000_000L;
    while (received.isEmpty() && System.nanoTime() < deadline) {
      fill();
    }
    List<String> answer = received.poll();
    if (!List.of(word).equals(answer)) {
      throw new BusException(
          server
              + " "
              + complaint
              + (answer == null
                  ? ""
                  : ": " + String.join(" ", answer).replaceFirst("^error ", "")));
    }
  }

  private boolean fill() throws BusException {
    try {
      selector.select(key -> {}, READ_MILLIS);
      int count = socket.read(input.clear());
      if (count < 0) {
        throw new BusException("the server at " + server + " closed the connection" + advice());
      }
      messages.split(input.flip(), received::add);
      return count > 0;
    } catch (IOException e) {
      throw dropped(e.getMessage());
    }
  }

  private BusException dropped(String why) {
    return new BusException(
        "the connection to " + server + " was dropped (" + why + ")" + advice());
  }

  private String advice() {
    return hasSent && pacing != Pacing.NEEDLESS
        ? ". socketcand hangs up when it cannot send: check that a device acknowledges,"
            + " and that the bus is no slower than "
            + BitRate.text(bitRate.orElse(BusPace.ASSUMED_RATE))
        : "";
  }

  @Override
  public synchronized boolean offer(Frame frame) throws BusException {
    if (pacing == Pacing.NEEDLESS) {
      return write(Messages.send(frame));
    }
    if (!pace.hasRoom(System.nanoTime())) {
      if (pacing == Pacing.NOT_ASKED && write(Messages.of(Messages.UNPACED))) {
        pacing = Pacing.ASKED;
      }
      return false;
    }
    boolean taken = write(Messages.send(frame));
    if (taken) {
      hasSent = true;
      pace.sent(frame, System.nanoTime());
    }
    return taken;
  }

  /** A message that the socket took only in part is finished before the next. */
  private synchronized boolean write(byte[] message) throws BusException {
    try {
      if (unwritten.hasRemaining()) {
        socket.write(unwritten);
      }
      if (unwritten.hasRemaining()) {
        return false;
      }
      unwritten = ByteBuffer.wrap(message);
      if (message.length > 0) {
        socket.write(unwritten);
      }
      return true;
    } catch (IOException e) {
      throw dropped(e.getMessage());
    }
  }

  @Override
  public void read(Sink sink) throws BusException {
    write(new byte[0]);
    if (!received.isEmpty() || fill()) {
      lastSign = System.nanoTime();
      unanswered = 0;
    } else if (System.nanoTime() - lastSign > QUIET_NANOS) {
      lastSign = System.nanoTime();
      if (++unanswered > UNANSWERED_ECHOES) {
        throw dropped("the server no longer answers");
      }
      write(Messages.of("echo"));
    }
    while (!received.isEmpty()) {
      List<String> words = received.remove();
      if (!settlesPacing(words, sink)) {
        interpret(words, sink);
      }
    }
  }

  private synchronized boolean settlesPacing(List<String> words, Sink sink) {
    if (pacing != Pacing.ASKED) {
      return false;
    }
    if (words.equals(List.of(Messages.UNPACED))) {
      pacing = Pacing.NEEDLESS;
    } else if (String.join(" ", words).matches("ok|error unknown.*")) {
      pacing = Pacing.NEEDED;
      if (bitRate.isEmpty()) {
        sink.incident(
            new Incident.Notice(
                "no --bitrate was given, so frames are paced for "
                    + BitRate.text(BusPace.ASSUMED_RATE)));
      }
    }
    return pacing != Pacing.ASKED;
  }

  private void interpret(List<String> words, Sink sink) {
    if (words.equals(Messages.FD_LEFT_OUT)) {
      sink.incident(
          new Incident.Notice(
              "the bus carries CAN FD frames, which are lost without a data bit rate, such as"
                  + " --data-bitrate 2M"));
      sink.incident(Incident.Loss.SOME);
      return;
    }
    switch (words.isEmpty() ? "" : words.get(0)) {
      case "frame", "fdframe" ->
          (words.get(0).equals("frame") ? Messages.frameIn(words) : Messages.fdFrameIn(words))
              .ifPresentOrElse(
                  frame -> {
                    pace.received(frame, System.nanoTime());
                    sink.frame(frame, Messages.timeIn(words.get(2)));
                  },
                  () -> sink.incident(new Incident.Loss(1, true)));
      case "error" ->
          sink.incident(
              errorIn(words), words.size() == 3 ? Messages.timeIn(words.get(2)) : Optional.empty());
      case "echo" -> unanswered = 0;
      default -> sink.incident(new Incident.Loss(1, true));
    }
  }

  private static Incident errorIn(List<String> words) {
    String text = String.join(" ", words.subList(1, words.size()));
    if (text.matches("004 [\\d.]+ lost \\d{1,18}")) {
      return new Incident.Loss(Long.parseLong(words.get(4)), true);
    }
    return text.matches("\\p{XDigit}{1,8} [\\d.]+")
        ? new Incident.ErrorFrame(HexFormat.fromHexDigits(words.get(1)) & Frame.MAX_EXTENDED_ID, 0)
        : new Incident.Notice("the server says: " + text);
  }

  @Override
  public boolean carriesRemoteFrames() {
    return false;
  }

  @Override
  public boolean carriesFdFrames() {
    return fd;
  }

  /** Closing with unread input would reset the connection, and could cost our last frames. */
  @Override
  public void close() {
    long deadline = System.nanoTime() + Duration.ofMillis(200).toNanos();
    try {
      socket.shutdownOutput();
      while (System.nanoTime() < deadline && socket.read(input.clear()) >= 0) {
        selector.select(key -> {}, READ_MILLIS);
      }
    } catch (IOException e) {
      // Already broken, so there is nothing to wait for.
    }
    release();
  }

  private void release() {
    try (socket;
        selector) {
      received.clear();
    } catch (IOException e) {
      // Nothing more can be done with it.
    }
  }
}
