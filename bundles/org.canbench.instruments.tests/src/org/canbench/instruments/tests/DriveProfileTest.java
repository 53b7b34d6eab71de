package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The CiA 402 profile on vendors' files, its units and its names, with the simulated axis. */
class DriveProfileTest {
  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void prepare() throws IOException {
    lab = new Lab(folder);
    Files.copy(SimulatedDriveTest.SERVO, folder.resolve("servo.eds"));
  }

  private Lab.Outcome run(String eds, String members, String settings, String body)
      throws Exception {
    Path file =
        lab.write(
            "drive.seq",
            """
            device Axis from "%s" extends Cia402 {
            %s
            }
            bench B {
              bus main 500 kbit/s
              node x: Axis id 5 on main
              %s
            }
            test "t" {
            %s
            }
            """
                .formatted(eds, members, settings, body));
    return lab.run(file, Map.of(), (trace, cancellation) -> {});
  }

  private static void assertPassedAndSafe(Lab.Outcome outcome) {
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertEquals(
        SafeOutcome.State.CONFIRMED,
        outcome.test().safeStates().get(0).state(),
        outcome.test().safeStates()::toString);
  }

  @Test
  void everyVendorsDriveIsEnabledMovedAndMadeSafe() throws IOException {
    assertAll(
        SimulatedDriveTest.vendorsFiles().stream()
            .map(file -> () -> assertAll(file.toString(), () -> exercise(file))));
  }

  private void exercise(Path file) throws Exception {
    Files.copy(file, folder.resolve(file.getFileName()));
    assertPassedAndSafe(
        run(
            file.getFileName().toString(),
            "",
            "",
            """
            x.enable()
            if canWrite(x.homingMethod) and x.offers(6) { x.home(35); check x.position == 0 }
            if has(x.targetPosition) and x.offers(1) { x.moveTo(-300); check x.position == -300 }
            if has(x.targetVelocity) and x.offers(3) { x.runAt(100); check x.velocity > 0 }
            """));
  }

  @Test
  void unitsComeFromTheDriveOrTheUser() throws Exception {
    Lab.Outcome outcome =
        run(
            "servo.eds",
            """
            const positionUnit = 0.002 mm
            signal velocityUnit = statedSpeedUnit
            signal accelerationUnit = statedAccelerationUnit
            """,
            "",
            """
            x.moveVelocity = 1 rev per s
            x.acceleration = 10 rpm per ms
            x.enable()
            x.moveTo(3 mm)
            check x.object 0x6064 == 1500 and x.object 0x6081 == 60 and x.object 0x6083 == 10000
            check x.encoderUnit == 360 deg / 4096
            check not valid(x.statedLengthUnit) and not valid(x.statedAngleUnit)
            x.applyTorque(50 %)
            wait 100 ms
            check x.shaftTorque == 0.6 Nm
            """);
    assertPassedAndSafe(outcome);
  }

  @Test
  void aDriveThatStatesNoUnitIsGivenNone() throws Exception {
    String servo = Files.readString(folder.resolve("servo.eds"));
    lab.write("plain.eds", servo.replace("0x00B44700", "0").replace("0x00B50000", "0xFF410000"));
    assertPassedAndSafe(
        run(
            "plain.eds",
            "",
            "",
            "x.enable(); check not valid(x.shaftSpeed); check x.statedAngleUnit == 0.1 deg"));
  }

  @Test
  void aDriveThatShowsNoMotionIsNotConfirmedToStand() throws Exception {
    String servo = Files.readString(folder.resolve("servo.eds"));
    String bare = servo.replaceAll("(?s)\\[6(?!040|041)\\w+].*?(\n\n|\\z)", "");
    lab.write("bare.eds", bare);
    Lab.Outcome outcome = run("bare.eds", "", "", "x.enable(); check x.isEnabled(); x.disable()");
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertEquals(SafeOutcome.State.NOT_READ_BACK, outcome.test().safeStates().get(0).state());

    String entry = "ParameterName=Speed\nDataType=5\nAccessType=ro\nDefaultValue=1\n";
    lab.write(
        "twin.eds",
        bare
            + "[606C]\nParameterName=Speeds\nObjectType=8\nSubNumber=2\n[606Csub0]\n"
            + entry
            + "[606Csub1]\n"
            + entry);
    outcome = run("twin.eds", "", "", "x.controlword = 0; x.enable()");
    assertContains(outcome.ending(), "in sub-indices");
    assertEquals(SafeOutcome.State.NOT_READ_BACK, outcome.test().safeStates().get(0).state());
  }

  @Test
  void aMoveThatEndsShortSaysWhy() throws Exception {
    assertContains(
        run("servo.eds", "", "", "x.maxPosition = 500; x.enable(); x.moveTo(550)").ending(),
        "x stopped at 500, short of 550",
        "an internal limit is active");
    assertContains(
        run("servo.eds", "", "", "x.enable(); inject(x, \"stall\"); x.moveTo(9000)").ending(),
        "left operationEnabled while moving to 9000",
        "Following error (code 0x8611)");
    assertContains(
        run("servo.eds", "", "", "x.enable(); x.glideTo(10, 1 s)").ending(),
        "x needs targetPosition in an RPDO");
    String mapped = "map x rpdo 2 to [x.targetPosition] type 1; x.enable(); ";
    assertContains(
        run("servo.eds", "", "", mapped + "inject(x, \"stall\"); x.glideTo(9000, 1 s)").ending(),
        "left operationEnabled while following a path");
    assertContains(
        run("servo.eds", "", "", mapped + "x.followPath([500, 510])").ending(),
        "would jump from 0 to the path's start at 500");
  }

  @Test
  void theBenchPlacesTheSwitches() throws Exception {
    Lab.Outcome outcome =
        run(
            "servo.eds",
            "",
            "simulate x.negativeSwitchAt = -2000; simulate x.positiveSwitchAt = 3000",
            """
            x.enable()
            x.home(17)
            x.moveTo(4900)
            check not x.positiveSwitch
            x.startMove(5100)
            await x.state == fault timeout 1 s
            check x.positiveSwitch and x.errorCode == 0x8612
            x.resetFault()
            x.enable()
            x.moveTo(100)
            """);
    assertPassedAndSafe(outcome);
  }

  @Test
  void theTraceNamesStatesBitsAndErrors() throws IOException {
    String eds = SimulatedDriveTest.SERVO.toString().replace('\\', '/');
    Script script = new Script("node x: Cia402 from \"" + eds + "\" id 5 on main");
    List<String> frames =
        List.of(
            "185#3716",
            "185#7002",
            "185#2802",
            "185#0700",
            "185#0100",
            "205#0F01",
            "205#0B00",
            "205#8000",
            "085#1043090000000000");
    assertContains(
        script.decode(frames.stream().map(Frames::parse).toList()),
        "state = operationEnabled, voltagePresent, remote, targetReached, acknowledged",
        "state = switchOnDisabled",
        "state = fault, faulted",
        "state = quickStopActive",
        "1 is no State",
        "command = enableOperation, halt",
        "command = stopQuickly",
        "command = disableVoltage, faultReset",
        "The drive is too hot");
  }
}
