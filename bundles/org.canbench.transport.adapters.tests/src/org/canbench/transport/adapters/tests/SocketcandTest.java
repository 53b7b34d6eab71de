package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.canbench.model.DataType;
import org.canbench.testing.Background;
import org.canbench.testing.Frames;
import org.canbench.testing.Fuzz;
import org.canbench.testing.LiveBus;
import org.canbench.testing.ServedBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.WireFormat;
import org.canbench.transport.socketcand.SocketcandAdapter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SocketcandTest {
  private ServedBus bus;

  @BeforeEach
  void serve() throws BusException {
    bus = ServedBus.empty();
  }

  @AfterEach
  void stop() {
    bus.close();
  }

  private static void say(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(StandardCharsets.US_ASCII));
  }

  private static String hear(Socket socket) throws IOException {
    StringBuilder message = new StringBuilder();
    while (message.indexOf(">") < 0) {
      int next = socket.getInputStream().read();
      assertTrue(next >= 0, "the connection ended after: " + message);
      message.append((char) next);
    }
    return message.toString();
  }

  private Socket rawClient() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), bus.port());
    socket.setSoTimeout(30_000);
    say(socket, "< open can0 >< rawmode >");
    assertEquals("< hi >< ok >< ok >", hear(socket) + hear(socket) + hear(socket));
    return socket;
  }

  @Test
  void theServerSpeaksTheProtocolToTheLetter() throws IOException, BusException {
    try (Socket raw = rawClient();
        LiveBus ours = bus.connect()) {
      say(raw, "< echo >< what >junk< send 123 3 1 >< send 123 2 1 f1 >< send 00000080 0 >");
      assertEquals("< echo >< error unknown command >", hear(raw) + hear(raw));
      ours.await(() -> ours.received.size() == 2);
      assertEquals(Frames.all("123#01 F1", "00000080#"), ours.received);
      Frames.all("080#", "1FFFFFFF#01 F1").forEach(ours.channel::send);
      assertEquals(
          "< frame 080 T  >< frame 1FFFFFFF T 01F1 >",
          (hear(raw) + hear(raw)).replaceAll("\\d+\\.\\d{6}", "T"));
      assertContains(bus.log.get(0), "no valid frame");
      assertThrows(IllegalArgumentException.class, () -> ours.channel.send(Frames.parse("701#R")));
    }
  }

  @Test
  void fdFramesReachOnlyTheClientsThatAskedForThem() throws IOException, BusException {
    String bytes = "0123456789ABCDEF".repeat(8);
    try (Socket raw = rawClient();
        LiveBus classic = bus.connect();
        LiveBus ours =
            new LiveBus(
                new SocketcandAdapter(),
                "socketcand://127.0.0.1:" + bus.port(),
                BusSettings.fd(500_000, 2_000_000))) {
      say(
          raw,
          "< fdsend 123 1AA >< fd >< fdsend 123 1"
              + "00".repeat(9)
              + " >< fdsend >< fdsend 1FFFFFFF 3"
              + bytes
              + " >");
      assertEquals("< error unknown command >< fd >", hear(raw) + hear(raw));
      ours.awaitNewest("1FFFFFFF##3" + bytes);
      assertEquals(1, ours.received.size());
      Frames.all("080##0", "123#01").forEach(ours.channel::send);
      assertEquals(
          "< fdframe 080 T 0 >< frame 123 T 01 >",
          (hear(raw) + hear(raw)).replaceAll("\\d+\\.\\d{6}", "T"));
      classic.awaitNewest("123#01");
      assertEquals(1, classic.received.size());
      assertContains(classic.incidents.get(0).toString(), "CAN FD");
      assertEquals(
          List.of(Incident.Loss.SOME), classic.incidents.subList(1, classic.incidents.size()));
      assertThrows(
          IllegalArgumentException.class, () -> classic.channel.send(Frames.parse("123##1")));
    }
  }

  @Test
  void theRealDaemonIsRefusedForAnFdBus() throws Exception {
    try (ServerSocket daemon = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      FutureTask<Socket> served =
          new FutureTask<>(
              () -> {
                Socket socket = daemon.accept();
                say(socket, "< hi >< ok >< error unknown command >");
                return socket;
              });
      new Thread(served).start();
      String uri = "socketcand://127.0.0.1:" + daemon.getLocalPort();
      assertContains(
          assertThrows(
                  BusException.class,
                  () ->
                      new LiveBus(new SocketcandAdapter(), uri, BusSettings.fd(500_000, 2_000_000)))
              .getMessage(),
          "has no CAN FD");
      served.get().close();
    }
  }

  @Test
  void theClientReadsWhatTheRealDaemonWritesAndCountsWhatIsDamaged() throws Exception {
    try (ServerSocket daemon = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      FutureTask<String> heard =
          new FutureTask<>(
              () -> {
                try (Socket socket = daemon.accept()) {
                  say(
                      socket,
                      "< hi >< ok >< ok >< frame 123 23.424242 01F1 >< frame 080 23.425242  ><"
                          + " frame 1AAAAAAA 23.5 01 F1 >< frame 123 23.6 XY >< error 020 23.7 >");
                  return hear(socket) + hear(socket) + hear(socket);
                }
              });
      new Thread(heard).start();
      try (LiveBus ours =
          new LiveBus(
              new SocketcandAdapter(),
              "socketcand://127.0.0.1:" + daemon.getLocalPort() + "/vcan3")) {
        ours.channel.send(Frames.parse("601#40 0A"));
        assertContains(ours.awaitFault(), "closed the connection");
        assertEquals("< open vcan3 >< rawmode >< send 601 2 40 0A >", heard.get());
        assertEquals(Frames.all("123#01 F1", "080#", "1AAAAAAA#01 F1"), ours.received);
        assertEquals(Duration.ofMillis(1), ours.times.get(1).minus(ours.times.get(0)));
        assertEquals(
            List.of(new Incident.Loss(1, true), new Incident.ErrorFrame(0x20, 0)), ours.incidents);
      }
    }
  }

  @Test
  void theRealDaemonGetsFramesNoFasterThanItsBusCarriesThem() throws Exception {
    Frame frame = Frames.parse("605#01 02 03 04 05 06 07 08");
    try (ServerSocket daemon = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      FutureTask<Socket> served =
          new FutureTask<>(
              () -> {
                Socket socket = daemon.accept();
                say(socket, "< hi >< ok >< ok >");
                for (int frames = 0; frames < 40; ) {
                  String command = hear(socket).split(" ")[1];
                  frames += command.equals("send") ? 1 : 0;
                  say(
                      socket,
                      command.matches("open|rawmode|send") ? "" : "< error unknown command >");
                }
                say(socket, "< frame 585 1.0 A2 >");
                return socket;
              });
      new Thread(served).start();
      String uri = "socketcand://127.0.0.1:" + daemon.getLocalPort() + "/can0";
      try (LiveBus ours = new LiveBus(new SocketcandAdapter(), uri, BusSettings.classic(20_000))) {
        Duration start = ours.loop.now();
        IntStream.range(0, 40).forEach(i -> ours.channel.send(frame));
        ours.awaitNewest("585#A2");
        // All but a queue of ten must have had their time on the bus.
        assertTrue(
            ours.loop.now().minus(start).toNanos()
                >= 30 * 50_000L * WireFormat.bits(frame).nominal());
        assertEquals(List.of(), ours.incidents);
      }
      served.get().close();
    }
  }

  @Test
  void theServerOutlastsDamagedMessages() throws IOException, BusException {
    try (Socket raw = rawClient();
        LiveBus ours = bus.connect()) {
      say(
          raw,
          Fuzz.repeatedly(
                  "< send 123 2 1 f1 >< send 00000080 0 >< rawmode >< fd >< fdsend 123 1AB >", 2000)
              + "< send 7AB 1 CD >");
      ours.awaitNewest("7AB#CD");
      assertContains(bus.log.toString(), "no valid frame");
    }
  }

  @Test
  void theClientOutlastsDamagedMessages() throws Exception {
    String good =
        "< frame 1AAAAAAA 23.5 01 F1 >< fdframe 123 23.6 1AB >< error 020 23.7 >< error 004 23.8"
            + " lost 5 >";
    // Bus-off rightly ends the link.
    String noise =
        Fuzz.repeatedly(good, 2000).replaceAll("(?i)error\\W+\\w*[4-7c-f]\\w\\W", "error 020 ");
    try (ServerSocket daemon = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      FutureTask<Socket> served =
          new FutureTask<>(
              () -> {
                Socket socket = daemon.accept();
                say(socket, "< hi >< ok >< ok >" + noise);
                say(socket, "< frame 7AB 24.0 CD >");
                return socket;
              });
      new Thread(served).start();
      try (LiveBus ours =
          new LiveBus(
              new SocketcandAdapter(), "socketcand://127.0.0.1:" + daemon.getLocalPort() + "/a")) {
        ours.awaitNewest("7AB#CD");
        assertTrue(ours.incidents.contains(new Incident.Loss(1, true)));
      }
      served.get().close();
    }
  }

  @Test
  void pythonCanIsAClientOfOurServer() throws Exception {
    // python-can 4.1 damages a message that is split between two reads, so they go one at a time.
    try (Background python = Background.pythonCanEcho("socketcand", "" + bus.port());
        LiveBus ours = bus.connect()) {
      assertEquals(Frames.parse("124#F1 01 00"), ours.ask("123#00 01 F1"));
      assertEquals(Frames.parse("081#"), ours.ask("080#"));
      assertEquals(
          Frames.parse("18FF0002#08 07 06 05 04 03 02 01"),
          ours.ask("18FF0001#01 02 03 04 05 06 07 08"));
      assertTrue(python.process().isAlive());
    }
  }

  @Test
  void aClientThatDoesNotReadStallsNobodyAndIsToldWhatItLost() throws IOException, BusException {
    int frames = 300_000;
    try (Socket slow = rawClient();
        LiveBus sender = bus.connect();
        LiveBus fast = bus.connect()) {
      for (int sent = 0; sent < frames; ) {
        for (int burst = 0; burst < 5000; burst++) {
          sender.channel.send(Frame.of(0x181, DataType.UNSIGNED64.bytesOf(sent++)));
        }
        int due = sent;
        sender.await(sender.channel::isIdle);
        fast.await(() -> fast.received.size() == due);
      }
      assertEquals(List.of(), fast.incidents);
      assertContains(bus.log.get(0), "reads too slowly");
      long arrived = 0;
      long lost = 0;
      Scanner messages =
          new Scanner(slow.getInputStream(), StandardCharsets.US_ASCII).useDelimiter(" >");
      while (arrived + lost < frames) {
        String[] words = messages.next().split(" lost ");
        arrived += 2 - words.length;
        lost += words.length == 2 ? Long.parseLong(words[1]) : 0;
      }
      messages.close();
      assertTrue(lost > 0);
      assertEquals(frames, arrived + lost);
    }
  }

  @Test
  void busOffBreaksTheChannelUntilItReconnects() throws BusException {
    try (LiveBus ours = bus.connect()) {
      bus.server.post(() -> bus.server.goBusOff(Duration.ZERO));
      assertContains(ours.awaitFault(), "bus-off");
      ours.channel.send(Frames.parse("001#"));
      try (LiveBus other = bus.connect()) {
        ours.channel.reconnect();
        ours.channel.send(Frames.parse("002#"));
        other.await(() -> !other.received.isEmpty());
        assertEquals(Frames.all("002#"), other.received);
      }
    }
  }

  @Test
  void aServerThatIsGoneSaysWhatToStart() {
    bus.close();
    assertContains(
        assertThrows(BusException.class, bus::connect).getMessage(),
        "cannot connect",
        "canbench sim");
  }
}
