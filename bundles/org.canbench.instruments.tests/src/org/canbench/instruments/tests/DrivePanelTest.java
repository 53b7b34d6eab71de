package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.connection.Connection;
import org.canbench.connection.Sender;
import org.canbench.device.Bench;
import org.canbench.installation.BusTap;
import org.canbench.installation.Connector;
import org.canbench.installation.Wiring;
import org.canbench.installation.live.DriveCommand;
import org.canbench.installation.live.DriveCommand.Kind;
import org.canbench.instruments.tests.MockDrive.Habit;
import org.canbench.testing.BreakableChannel;
import org.canbench.testing.Lab;
import org.canbench.trace.TraceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the buttons of the drive panel do to a drive that is not our simulator. */
class DrivePanelTest {
  private static final String ALL_MODES = "0x000003AF";
  private static final String ONLY_VELOCITY = "0x00000004";

  private final MockDrive drive =
      new MockDrive(Habit.REFUSES_A_MODE_DURING_HALT, Habit.NEEDS_BIT_5, Habit.MISSES_A_QUICK_EDGE);
  @TempDir Path folder;
  private Connection connection;
  private Optional<String> fault = Optional.empty();
  private boolean held = true;
  private boolean allStopped;
  private String members = "";

  private void connect(String modes) throws Exception {
    Files.writeString(
        folder.resolve("servo.eds"),
        Files.readString(SimulatedDriveTest.SERVO).replace(ALL_MODES, modes));
    Path file =
        Files.writeString(
            folder.resolve("a.bench"),
            "device D from \"servo.eds\" extends Cia402 { %s }\n".formatted(members)
                + "bench B { bus main 500 kbit/s; node x: D id 5 on main }");
    Bench bench = Lab.LANGUAGE.load(file).bench().orElseThrow();
    drive.firstMode = 8;
    Wiring wiring =
        Connector.simulated(Map.of("cia402", drive))
            .open(
                bench,
                Duration.ZERO,
                new BusTap() {
                  @Override
                  public void frame(TraceRecord record) {}
                });
    wiring
        .channels()
        .replaceAll((bus, inner) -> new BreakableChannel(inner, () -> fault, () -> {}));
    connection = wiring.connect(bench);
    pass(100);
  }

  private void pass(int millis) {
    connection.loop().runFor(Duration.ofMillis(millis));
  }

  private DriveCommand give(DriveCommand command) {
    connection
        .loop()
        .start(() -> command.run(connection, bus -> Optional.empty(), () -> allStopped));
    pass(2000);
    return command;
  }

  private DriveCommand jogging(String modes) throws Exception {
    connect(modes);
    assertEquals(Optional.empty(), give(new DriveCommand("x", Kind.ENABLE)).failure());
    assertEquals(7000, drive.position, 0);
    DriveCommand jog = give(new DriveCommand("x", Kind.JOG_BACKWARD, "2000", () -> held));
    double before = drive.position;
    pass(2000);
    assertTrue(jog.isActive() && drive.position < before - 10, jog.failure()::toString);
    return jog;
  }

  private void assertStandsAfter(int millis, DriveCommand command) {
    pass(millis);
    double position = drive.position;
    pass(3000);
    assertEquals(position, drive.position, 0);
    assertFalse(command.isActive());
    assertEquals(List.of(), drive.harm);
  }

  @ParameterizedTest
  @ValueSource(strings = {ALL_MODES, ONLY_VELOCITY})
  void aReleaseEndsTheJogForGood(String modes) throws Exception {
    DriveCommand jog = jogging(modes);
    held = false;
    pass(10);
    held = true;
    assertStandsAfter(200, jog);
    assertEquals(Optional.empty(), jog.failure());
    assertTrue(drive.hasPower());
  }

  @Test
  void stopAllEndsTheJog() throws Exception {
    DriveCommand jog = jogging(ALL_MODES);
    allStopped = true;
    assertStandsAfter(150, jog);
  }

  @Test
  void aRunEndsTheJog() throws Exception {
    DriveCommand jog = jogging(ONLY_VELOCITY);
    connection.stop(Set.of(Sender.Kind.FRAME));
    assertStandsAfter(200, jog);
  }

  @Test
  void theAxisStopsByItselfWhenTheBusBreaks() throws Exception {
    DriveCommand jog = jogging(ALL_MODES);
    fault = Optional.of("the cable is out");
    assertStandsAfter(800, jog);
    assertContains(jog.failure().orElseThrow(), "the cable is out", "stops by itself");
  }

  @Test
  void aDriveThatCannotStopByItselfIsReported() throws Exception {
    DriveCommand jog = jogging(ONLY_VELOCITY);
    fault = Optional.of("the cable is out");
    pass(1500);
    assertContains(jog.failure().orElseThrow(), "MAY STILL BE MOVING");
  }

  @ParameterizedTest
  @ValueSource(strings = {"DISABLE", "QUICK_STOP"})
  void anotherButtonEndsTheJogAndNothingEnablesTheDriveAgain(Kind kind) throws Exception {
    drive.quickStopOption = 6;
    DriveCommand jog = jogging(ALL_MODES);
    DriveCommand next = new DriveCommand("x", kind);
    next.follow(jog);
    assertStandsAfter(0, give(next));
    assertEquals(kind == Kind.DISABLE ? 0x40 : 0x07, drive.state);
  }

  @ParameterizedTest
  @ValueSource(strings = {"DISABLE", "QUICK_STOP"})
  void aHoldingAxisLosesItsPowerOnlyWithConsent(Kind kind) throws Exception {
    members = "setting holding = true; setting vendorBits = 0x8000";
    DriveCommand jog = jogging(ALL_MODES);
    DriveCommand next = new DriveCommand("x", kind);
    next.follow(jog);
    assertStandsAfter(0, give(next));
    assertContains(next.failure().orElse(""), "set to holding");
    assertTrue(drive.hasPower());
    give(new DriveCommand("x", Kind.REMOVE_POWER));
    assertFalse(drive.hasPower());
    assertEquals(0x8000, drive.word);
  }

  @Test
  void aDriveWithItsOwnWayOfEnablingIsNotEnabled() throws Exception {
    members = "procedure enable() { controlword = 6 }";
    connect(ALL_MODES);
    assertContains(give(new DriveCommand("x", Kind.ENABLE)).failure().orElse(""), "own 'enable'");
    assertFalse(drive.hasPower());
  }

  @Test
  void aJogNeitherEnablesNorResets() throws Exception {
    connect(ALL_MODES);
    drive.trip();
    pass(10);
    assertContains(give(new DriveCommand("x", Kind.ENABLE)).failure().orElse(""), "fault reset");
    give(new DriveCommand("x", Kind.FAULT_RESET));
    assertContains(
        give(new DriveCommand("x", Kind.JOG_FORWARD, "5", () -> true)).failure().orElse(""),
        "x must be enabled before a jog: it is in the state switch on disabled");
    assertFalse(drive.hasPower());
  }
}
