package org.canbench.instruments.tests;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.canbench.installation.BadInputException;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The simulated axis against the profile's own numbers. The servo has 4096 steps to a turn. */
class SimulatedDriveTest {
  static final Path SERVO = Checkout.root().resolve("examples/drive/servo.eds");

  private BareMaster drive;

  @BeforeEach
  void powerUp() throws BadInputException {
    drive = new BareMaster(SERVO);
  }

  static List<Path> vendorsFiles() throws IOException {
    List<Path> drives = new ArrayList<>();
    for (File file : Checkout.corpus("eds").toFile().listFiles()) {
      if (Files.readString(file.toPath(), StandardCharsets.ISO_8859_1).contains("[6041]")) {
        drives.add(file.toPath());
      }
    }
    assertTrue(drives.size() >= 16, drives::toString);
    return drives;
  }

  @ParameterizedTest
  @CsvSource({
    "0F, 4F, 40",
    "07, 4F, 40",
    "06, 6F, 21",
    "06 07, 6F, 23",
    "06 0F, 6F, 27",
    "06 07 0F 07, 6F, 23",
    "06 07 06, 6F, 21",
    "06 00, 4F, 40",
    "06 02, 4F, 40",
    "06 0F 06, 6F, 21",
    "06 0F 0D, 4F, 40",
    "06 07 02, 4F, 40",
    "06 0F 0B, 6F, 07",
    "86, 4F, 40"
  })
  void theStateMachineMakesItsTransitions(String words, String mask, String state) {
    for (String word : words.split(" ")) {
      drive.control(Integer.parseInt(word, 16));
    }
    drive.run(20);
    drive.shows(Integer.parseInt(mask, 16), Integer.parseInt(state, 16));
  }

  @ParameterizedTest
  @CsvSource({"0, 20", "200, 5"})
  void anUnchangedStatuswordIsRepeatedUnlessItsTpdoHasATimer(int timer, int frames) {
    drive.write(0x180005, timer);
    drive.send("000#0105");
    drive.run(10);
    drive.heard.clear();
    drive.run(1000);
    assertEquals(frames, drive.heard.stream().filter(frame -> frame.id() == 0x185).count());
  }

  @Test
  void aMoveTakesTheTimeOfItsTrapezoid() {
    drive.enable(1);
    drive.write(0x607A, 40_960);
    drive.control(0x1F);
    drive.shows(0x1400, 0x1000);
    drive.control(0x0F);
    drive.shows(0x1400, 0);
    // Ten turns at 600 rpm, 60 ms for the ramps, and 10 ms in the window.
    assertEquals(1070, drive.until(0x400, 0x400), 12);
    assertEquals(40_960, drive.read(0x6064));
    drive.write(0x607A, -960);
    drive.control(0x5F, 0x4F);
    drive.until(0x400, 0x400);
    assertEquals(40_000, drive.read(0x6064));
  }

  @Test
  void aSetPointWaitsOrReplacesAndHaltOnlyPauses() {
    drive.enable(1);
    drive.write(0x607A, 20_000);
    drive.control(0x1F, 0x0F);
    drive.write(0x607A, 0);
    drive.control(0x1F, 0x0F);
    drive.shows(0x1000, 0x1000);
    drive.until(0x1000, 0);
    assertEquals(20_000, drive.read(0x6064), 20);
    drive.control(0x10F);
    drive.until(0x400, 0x400);
    drive.control(0x0F);
    drive.run(200);
    assertEquals(-600, drive.read(0x606C));
    drive.write(0x607A, 15_000);
    drive.control(0x3F, 0x2F);
    drive.until(0x400, 0x400);
    assertEquals(15_000, drive.read(0x6064));
  }

  @Test
  void aTargetInTheSamePdoAsTheControlwordCounts() {
    drive.write(0x140001, 0x80000205L);
    drive.write(0x160000, 0);
    drive.write(0x160002, 0x607A0020);
    drive.write(0x160000, 2);
    drive.write(0x140001, 0x205);
    drive.enable(1);
    drive.send("000#0105");
    drive.send("205#1F00E8030000");
    drive.until(0x400, 0x400);
    assertEquals(1000, drive.read(0x6064));
    assertTrue(drive.heard.contains(Frames.parse("185#3716")), drive.heard::toString);
  }

  @Test
  void aSoftwareLimitEndsAMoveShortOfItsTarget() {
    drive.write(0x607D02, 500);
    drive.enable(1);
    drive.write(0x607A, 900);
    drive.control(0x1F, 0x0F);
    drive.run(500);
    drive.shows(0xC00, 0x800);
    assertEquals(500, drive.read(0x6064));
  }

  @Test
  void speedFollowsItsRampAndAQuickStopItsOwn() {
    drive.enable(3);
    drive.write(0x60FF, 3000);
    drive.run(150);
    assertEquals(1400, drive.read(0x606C), 30);
    drive.until(0x1400, 0x400);
    drive.run(200);
    assertEquals(3000, drive.read(0x606C));
    drive.control(0x02);
    drive.shows(0x6F, 0x07);
    assertEquals(100, drive.until(0x4F, 0x40), 8);
    drive.write(0x605A, 6);
    drive.enable(3);
    drive.control(0x02);
    drive.run(500);
    drive.shows(0x6F, 0x07);
    drive.control(0x0F);
    drive.run(500);
    drive.control(0);
    drive.run(100);
    assertTrue(drive.read(0x606C) > 2000, "without power it coasts");
  }

  @Test
  void torqueAndVelocityModeTurnTheAxis() {
    drive.enable(4);
    drive.write(0x6071, -500);
    assertEquals(100, drive.until(0x400, 0x400), 8);
    assertEquals(-500, drive.read(0x6077));
    assertTrue(drive.read(0x606C) < 0);
    drive.write(0x6042, 300);
    drive.write(0x6060, 2);
    drive.run(1000);
    assertEquals(0, drive.read(0x6044));
    drive.control(0x7F);
    drive.run(1000);
    assertEquals(300, drive.read(0x6044));
  }

  @ParameterizedTest
  @CsvSource({"35, 0", "37, 0", "17, -1", "2, 1", "19, 1", "21, -1"})
  void homingEndsAtTheOffset(int method, int direction) {
    drive.write(0x6098, method);
    drive.write(0x607C, 77);
    drive.enable(6);
    drive.shows(0x3400, 0x400);
    drive.control(0x1F);
    drive.run(100);
    assertEquals(120 * direction, drive.read(0x606C));
    drive.until(0x3400, 0x1400);
    assertEquals(77, drive.read(0x6064));
  }

  @Test
  void homingCanBeInterruptedOrFail() {
    drive.write(0x6098, 17);
    drive.enable(6);
    drive.control(0x1F);
    drive.run(100);
    drive.control(0x0F);
    drive.until(0x3400, 0x400);
    drive.write(0x6098, 15);
    drive.control(0x1F);
    drive.shows(0x3400, 0x2400);
  }

  @Test
  void aBlockedAxisAndAJumpAreFollowingErrors() {
    drive.enable(1);
    drive.inject("stall for=1s");
    drive.write(0x607A, 50_000);
    drive.control(0x1F);
    drive.until(0x204F, 0x2008);
    assertEquals(0x8611, drive.read(0x603F) & 0xFFFF);
    assertTrue(drive.heard.contains(Frames.parse("085#1186010000000000")));
    drive.run(1000);
    drive.control(0x80);
    drive.enable(8);
    drive.until(0x4F, 0x08);
    assertTrue(drive.read(0x6064) > 0);
  }

  @Test
  void aFaultNeedsAnEdgeAfterItsCauseHasGone() {
    drive.inject("trip=4310 for=1s");
    drive.control(0x80);
    drive.run(1100);
    drive.control(0x80);
    drive.shows(0x4F, 0x08);
    drive.control(0, 0x80);
    drive.shows(0x4F, 0x40);
    assertEquals(0, drive.read(0x1001));
    drive.inject("emcy=2310");
    drive.shows(0x4F, 0x08);
  }

  @Test
  void aLostHeartbeatStopsTheAxis() {
    drive.write(0x101601, 0x007F0064);
    drive.enable(3);
    drive.write(0x60FF, 500);
    drive.send("77F#05");
    assertEquals(167, drive.until(0x4F, 0x40), 8);
  }

  @Test
  void aModeThatTheFileDoesNotOfferIsRefused() {
    assertEquals(0x06090030, drive.offer(0x6060, 7));
  }

  @Test
  void aFileOfAnotherProfileIsRefused(@TempDir Path folder) throws IOException {
    Path module = TestDevice.writeInto(folder);
    String problem =
        assertThrows(BadInputException.class, () -> new BareMaster(module)).getMessage();
    assertTrue(problem.contains("needs the controlword 0x6040"), problem);
  }

  @Test
  void everyVendorsDriveMovesInTheModesThatItOffers() throws IOException {
    assertAll(
        vendorsFiles().stream()
            .map(file -> () -> assertAll(file.toString(), () -> exercise(new BareMaster(file)))));
  }

  private static void exercise(BareMaster drive) {
    long modes = drive.has(0x6502) ? drive.read(0x6502) : 0x25;
    assertFalse((modes & 0x05) == 0);
    if ((modes & 0x20) != 0 && drive.has(0x6098)) {
      drive.offer(0x6098, 35);
      drive.enable(6);
      drive.control(0x1F);
      drive.until(0x3400, 0x1400);
    }
    if ((modes & 0x01) != 0 && drive.has(0x607A)) {
      drive.enable(1);
      drive.write(0x607A, -300);
      drive.control(0x1F, 0x0F);
      drive.until(0x400, 0x400);
      assertEquals(-300, drive.read(0x6064));
    }
    if ((modes & 0x04) != 0) {
      drive.enable(3);
      drive.write(0x60FF, 100);
      drive.run(700);
      assertEquals(100, drive.read(0x606C));
    }
  }
}
