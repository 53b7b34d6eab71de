package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Incident;
import org.canbench.transport.adapters.SlcanAdapter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The habits of real firmware. */
@Timeout(60)
class SlcanFirmwareTest {
  private static final String CANABLE = "16e7497-dirty github.com/normaldotcom/canable2.git\r";
  private static final String WEACT = "WeAct Studio V1.0.0.3\r";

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
  void aCanableNeverGetsAnEmptyLineAndItsRemoteFramesAreRead() throws IOException, BusException {
    cable.plugFirmware(
        command ->
            command.equals("V")
                ? CANABLE
                : command.startsWith("t") ? "r70110A\rb1239" + "00".repeat(12) + "\r" : "");
    try (LiveBus ours = cable.open()) {
      assertEquals(Frames.parse("701#R1"), ours.ask("123#01"));
      ours.awaitNewest("123##1" + "00".repeat(12));
      ours.channel.close();
      ours.channel.reconnect();
      ours.ask("123#02");
      assertEquals("C C V S6 O t123101 C C C V S6 O t123102", String.join(" ", cable.commands));
    }
  }

  private LiveBus openFd(int dataBitRate) throws BusException {
    return new LiveBus(
        new SlcanAdapter(), "slcan:" + cable.port, BusSettings.fd(500_000, dataBitRate));
  }

  @Test
  void aCanable2CarriesFdFramesInItsFourLetters() throws IOException, BusException {
    String bytes = "0123456789ABCDEF".repeat(8);
    // Its git version can begin like a frame.
    cable.plugFirmware(
        command ->
            command.equals("V")
                ? "b158aa7 github.com/normaldotcom/canable2.git\r"
                : command.startsWith("D") ? "d1230\rb124911\rB1FFFFFFFF" + bytes + "\r" : "");
    try (LiveBus ours = openFd(5_000_000)) {
      Frames.all("123##1" + bytes, "00000123##0" + "AB".repeat(12)).forEach(ours.channel::send);
      ours.awaitNewest("1FFFFFFF##1" + bytes);
      assertEquals(Frames.parse("123##0"), ours.received.get(0));
      assertEquals(List.of(new Incident.Loss(1, true)), ours.incidents);
      assertEquals(
          "C C V S6 Y5 O b123F" + bytes + " D000001239" + "AB".repeat(12),
          String.join(" ", cable.commands));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "9fddea4 github.com/normaldotcom/canable-fw.git, '', 2000000, not known to do CAN FD",
    "16e7497 github.com/normaldotcom/canable2.git, '', 4000000, 2 and 5 Mbit/s",
    "Some adapter 2.1, CV, 2000000, does not take CAN FD"
  })
  void anAdapterThatMayNotDoTheDataBitRateStaysClosed(
      String version, String acknowledged, int rate, String cause) throws IOException {
    cable.plugFirmware(
        command ->
            command.equals("V") ? version + "\r" : acknowledged.contains(command) ? "\r" : "");
    assertContains(assertThrows(BusException.class, () -> openFd(rate)).getMessage(), cause);
    assertFalse(cable.commands.contains("O"));
  }

  @ParameterizedTest
  @CsvSource({"?listen-only, 500000, cannot listen only", "'', 800000, 1.43 Mbit/s"})
  void whatACanableCannotDoIsRefusedWithTheBusClosed(String options, int rate, String cause)
      throws IOException {
    cable.plugFirmware(command -> command.equals("V") ? CANABLE : "");
    assertContains(
        assertThrows(BusException.class, () -> cable.open(options, rate)).getMessage(),
        "a CANable",
        cause);
    assertTrue(
        Collections.disjoint(cable.commands, List.of("O", "L", "S7")), cable.commands::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\007"})
  void listenOnlyMustBeAcknowledged(String answer) throws IOException {
    cable.plugFirmware(command -> command.equals("L") ? answer : "\r");
    assertContains(
        assertThrows(BusException.class, () -> cable.open("?listen-only", 500_000)).getMessage(),
        "does not take listen-only");
  }

  @ParameterizedTest
  @CsvSource({
    "V1013, ?listen-only, C C V S7 L",
    "WeAct Studio V1.0.0.3, ?listen-only, C C V S7 M1 O",
    "WeAct Studio V1.0.0.3, '', C C V S7 M0 O"
  })
  void eachFirmwareIsOpenedInItsOwnWords(String version, String options, String commands)
      throws IOException, BusException {
    cable.plugFirmware(command -> command.equals("V") ? version + "\r" : "\r");
    try (LiveBus ours = cable.open(options, 800_000)) {
      assertEquals(commands, String.join(" ", cable.commands).replace(" F", ""));
      assertEquals(Optional.empty(), ours.channel.fault());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {WEACT, "Some adapter 2.1\r"})
  void onlyLawicelsFirmwareIsAskedForItsStatus(String version) throws IOException, BusException {
    cable.plugFirmware(command -> command.equals("V") ? version : "\r");
    try (LiveBus ours = cable.open()) {
      // The status would be asked for after half a second.
      assertFalse(ours.loop.runUntil(() -> cable.commands.contains("F"), Duration.ofMillis(700)));
    }
  }

  /** It hears nothing before so many lines have passed, and sends a heartbeat once it is open. */
  private void plugStartingFirmware(IntPredicate awake) throws IOException {
    cable.plugFirmware(
        command ->
            !awake.test(cable.commands.size())
                ? cable.commands.size() == 1 ? "CAN init ok\r\n" : ""
                : switch (command) {
                  case "C" -> "\007";
                  case "V" -> "V1013\r";
                  case "O" -> "\rt705105\r";
                  default -> "\r";
                });
  }

  @Test
  void anAdapterThatRestartsIsSetUpOnceItListens() throws IOException, BusException {
    plugStartingFirmware(lines -> lines > 7);
    try (LiveBus ours = cable.open()) {
      ours.awaitNewest("705#05");
      assertEquals(List.of(), ours.incidents);
    }
  }

  @Test
  void anAdapterThatWakesAfterItsSetUpGetsAnother() throws IOException, BusException {
    plugStartingFirmware(lines -> cable.commands.subList(0, lines - 1).contains("O"));
    try (LiveBus ours = cable.open()) {
      ours.awaitNewest("705#05");
      assertContains(ours.incidents.toString(), "woke up late");
      assertTrue(ours.incidents.contains(Incident.Loss.SOME));
    }
  }
}
