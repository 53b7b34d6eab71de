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
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.canbench.testing.Background;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.canbench.testing.Fuzz;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.adapters.SlcanAdapter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our driver on one end of a pseudo-terminal. */
@Timeout(60)
class SlcanTest {
  private final List<String> commands = new CopyOnWriteArrayList<>();
  private Path port;
  private Background cable;

  @BeforeEach
  void needSocat(@TempDir Path folder) throws InterruptedException {
    Command.requirePeer("socat", "socat", "-V");
    port = folder.resolve("adapter");
  }

  @AfterEach
  void unplug() {
    if (cable != null) {
      cable.close();
    }
  }

  private void plug(String otherEnd) throws IOException {
    cable =
        Background.after(
            "starting data transfer", "socat", "-d", "-d", "PTY,rawer,link=" + port, otherEnd);
  }

  /** Firmware that gives these bytes in answer to each command. */
  private void plugFirmware(UnaryOperator<String> firmware) throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      plug("TCP:127.0.0.1:" + listener.getLocalPort() + ",nodelay");
      Socket socket = listener.accept();
      new Thread(
              new FutureTask<>(
                  () -> {
                    try (socket;
                        Scanner lines =
                            new Scanner(socket.getInputStream(), StandardCharsets.US_ASCII)) {
                      for (lines.useDelimiter("\r"); lines.hasNext(); ) {
                        String command = lines.next();
                        commands.add(command);
                        socket
                            .getOutputStream()
                            .write(firmware.apply(command).getBytes(StandardCharsets.US_ASCII));
                      }
                      return commands;
                    }
                  }))
          .start();
    }
  }

  private LiveBus open() throws BusException {
    return new LiveBus(new SlcanAdapter(), "slcan:" + port);
  }

  @Test
  void pythonCanUnderstandsUsWithoutAcknowledgements() throws Exception {
    plug("PTY,rawer,link=" + port + "2");
    try (Background python = Background.pythonCanEcho("slcan", port + "2");
        LiveBus ours = open()) {
      assertEquals(Frames.parse("124#F1 01"), ours.ask("123#01 F1"));
      assertEquals(Frames.parse("00000002#"), ours.ask("00000001#"));
      assertEquals(Frames.parse("702#R1"), ours.ask("701#R1"));
      assertEquals(Frames.parse("18FF0002#R8"), ours.ask("18FF0001#R8"));
      IntStream.range(0, 500).forEach(i -> ours.channel.send(Frame.of(i, (byte) i)));
      ours.await(() -> ours.received.size() == 504);
      assertEquals(
          IntStream.range(0, 500).mapToObj(i -> Frame.of(i + 1, (byte) i)).toList(),
          ours.received.subList(4, 504));
      assertEquals(List.of(), ours.incidents);
      assertTrue(python.process().isAlive());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"z", ""})
  void aRefusedFrameIsOfferedAgainAndNoneIsSentTwice(String acknowledgement)
      throws IOException, BusException {
    AtomicInteger frames = new AtomicInteger();
    plugFirmware(
        command ->
            !command.startsWith("t")
                ? "\r"
                : frames.incrementAndGet() % 3 == 0
                    ? "\007"
                    : acknowledgement + "\r" + command + "EA5F\r");
    List<Frame> burst =
        IntStream.range(0, 50).mapToObj(i -> Frame.of(0x600 + i, (byte) i)).toList();
    try (LiveBus ours = open()) {
      burst.forEach(ours.channel::send);
      ours.await(() -> ours.received.size() == burst.size());
      assertEquals(burst, ours.received);
      assertEquals(
          List.of("C", "S6", "O", "t600100"),
          commands.stream().filter(command -> !command.isEmpty()).limit(4).toList());
    }
  }

  @Test
  void overrunsErrorStatesAndDamagedLinesAreReported() throws IOException, BusException {
    plugFirmware(command -> command.equals("F") ? "t12\rF28\r" : "\r");
    try (LiveBus ours = open()) {
      ours.await(() -> ours.incidents.size() >= 3);
      assertEquals(
          List.of(new Incident.Loss(1, true), Incident.Loss.SOME, Incident.ErrorFrame.PASSIVE),
          ours.incidents.subList(0, 3));
    }
  }

  @Test
  void damagedLinesDoNotEndTheLink() throws IOException, BusException {
    String noise = Fuzz.repeatedly("t123201F1EA5F\rR18FF00018\rT000000010\rF28\r", 2000);
    plugFirmware(command -> command.startsWith("t") ? "z\r" + noise + "\rt7AB1CD\r" : "\r");
    try (LiveBus ours = open()) {
      ours.channel.send(Frames.parse("001#"));
      ours.awaitNewest("7AB#CD");
      assertTrue(ours.incidents.contains(new Incident.Loss(1, true)));
    }
  }

  @Test
  void aRefusedBitRateIsAnError() throws IOException {
    plugFirmware(command -> "\007");
    assertContains(assertThrows(BusException.class, this::open).getMessage(), "refuses 500 kbit/s");
  }

  @Test
  void unpluggingBreaksTheChannelAndPluggingInMendsIt() throws IOException, BusException {
    UnaryOperator<String> echo = command -> command.startsWith("t") ? "z\r" + command + "\r" : "\r";
    plugFirmware(echo);
    try (LiveBus ours = open()) {
      cable.close();
      assertContains(ours.awaitFault(), "unplugged");
      ours.channel.reconnect();
      assertContains(ours.awaitFault(), "no serial port", "canbench adapters");
      plugFirmware(echo);
      ours.channel.reconnect();
      assertEquals(Frames.parse("001#02"), ours.ask("001#02"));
    }
  }
}
