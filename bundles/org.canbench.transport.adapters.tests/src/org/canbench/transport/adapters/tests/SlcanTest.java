package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.canbench.testing.Background;
import org.canbench.testing.Frames;
import org.canbench.testing.Fuzz;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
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
  private SerialCable cable;

  @BeforeEach
  void takeACable(@TempDir Path folder) throws InterruptedException {
    cable = new SerialCable(folder);
  }

  @AfterEach
  void unplug() {
    if (cable != null) {
      cable.close();
    }
  }

  @Test
  void pythonCanUnderstandsUsWithoutAcknowledgements() throws Exception {
    cable.plug("PTY,rawer,link=" + cable.port + "2");
    try (Background python = Background.pythonCanEcho("slcan", cable.port + "2");
        LiveBus ours = cable.open()) {
      assertEquals(Frames.parse("124#F1 01"), ours.ask("123#01 F1"));
      assertEquals(Frames.parse("00000002#"), ours.ask("00000001#"));
      assertEquals(Frames.parse("702#R1"), ours.ask("701#R1"));
      assertEquals(Frames.parse("18FF0002#R8"), ours.ask("18FF0001#R8"));
      IntStream.range(0, 500).forEach(i -> ours.channel.send(Frame.of(i, (byte) i)));
      ours.await(() -> ours.received.size() == 504);
      assertEquals(
          IntStream.range(0, 500).mapToObj(i -> Frame.of(i + 1, (byte) i)).toList(),
          ours.received.subList(4, 504));
      assertEquals(1, ours.incidents.size());
      assertContains(ours.incidents.get(0).toString(), "answers nothing");
      assertTrue(python.process().isAlive());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"z", ""})
  void aRefusedFrameIsOfferedAgainAndNoneIsSentTwice(String acknowledgement)
      throws IOException, BusException {
    AtomicInteger frames = new AtomicInteger();
    cable.plugFirmware(
        command ->
            !command.startsWith("t")
                ? "\r"
                : frames.incrementAndGet() % 3 == 0
                    ? "\007"
                    : acknowledgement + "\r" + command + "EA5F\r");
    List<Frame> burst =
        IntStream.range(0, 50).mapToObj(i -> Frame.of(0x600 + i, (byte) i)).toList();
    try (LiveBus ours = cable.open()) {
      burst.forEach(ours.channel::send);
      ours.await(() -> ours.received.size() == burst.size());
      assertEquals(burst, ours.received);
      assertEquals(
          List.of("C", "C", "V", "S6", "O", "t600100"), cable.commands.stream().limit(6).toList());
    }
  }

  @Test
  void overrunsErrorStatesAndDamagedLinesAreReported() throws IOException, BusException {
    cable.plugFirmware(command -> command.equals("F") ? "t12\rF28\r" : "\r");
    try (LiveBus ours = cable.open()) {
      ours.await(() -> ours.incidents.size() >= 3);
      assertEquals(
          List.of(new Incident.Loss(1, true), Incident.Loss.SOME, Incident.ErrorFrame.PASSIVE),
          ours.incidents.subList(0, 3));
    }
  }

  @Test
  void damagedLinesDoNotEndTheLink() throws IOException, BusException {
    String noise = Fuzz.repeatedly("t123201F1EA5F\rR18FF00018\rT000000010\rF28\r", 2000);
    cable.plugFirmware(command -> command.startsWith("t") ? "z\r" + noise + "\rt7AB1CD\r" : "\r");
    try (LiveBus ours = cable.open()) {
      ours.channel.send(Frames.parse("001#"));
      ours.awaitNewest("7AB#CD");
      assertTrue(ours.incidents.contains(new Incident.Loss(1, true)));
    }
  }

  @Test
  void aRefusedBitRateIsAnError() throws IOException {
    cable.plugFirmware(command -> "\007");
    assertContains(
        assertThrows(BusException.class, cable::open).getMessage(), "refuses 500 kbit/s");
  }

  @Test
  void unpluggingBreaksTheChannelAndPluggingInMendsIt() throws IOException, BusException {
    UnaryOperator<String> echo = command -> command.startsWith("t") ? "z\r" + command + "\r" : "\r";
    cable.plugFirmware(echo);
    try (LiveBus ours = cable.open()) {
      cable.close();
      assertContains(ours.awaitFault(), "unplugged");
      ours.channel.reconnect();
      assertContains(ours.awaitFault(), "no serial port", "canbench adapters");
      cable.plugFirmware(echo);
      ours.channel.reconnect();
      assertEquals(Frames.parse("001#02"), ours.ask("001#02"));
    }
  }
}
