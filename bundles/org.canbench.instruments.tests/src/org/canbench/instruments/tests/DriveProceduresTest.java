package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Connector;
import org.canbench.instruments.tests.MockDrive.Habit;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The procedures of the CiA 402 profile against a drive that is not our simulator. */
class DriveProceduresTest {
  private static final String TOUR =
      """
      x.enable()
      x.home(17)
      check x.position == 0
      x.moveTo(3000)
      check x.position == 3000
      x.moveBy(-40)
      check x.position == 2960
      x.runAt(1000)
      check x.velocity within 1000 +- 125
      x.stop()
      x.applyTorque(10 %)
      x.runInverterAt(-300 rpm)
      check x.inverterSpeed == -300 rpm
      x.moveTo(0)
      map x rpdo 2 to [x.targetPosition] type 1
      x.glideTo(1000, 500 ms)
      check x.position == 1000
      x.runAt(2000)
      """;

  @TempDir static Path folder;
  private static Lab lab;
  private static RunPlan tour;

  @BeforeAll
  static void prepare() throws Exception {
    lab = new Lab(folder);
    String servo = Files.readString(SimulatedDriveTest.SERVO);
    lab.write("servo.eds", servo);
    lab.write(
        "old.eds",
        servo
            .replaceFirst("(?s)(\\[6060].*?AccessType=)rww", "$1wo")
            .replaceFirst("(?s)(\\[6040].*?AccessType=)rww", "$1wo"));
    tour = plan("servo.eds", "", TOUR);
  }

  private static RunPlan plan(String eds, String settings, String body)
      throws IOException, BadInputException {
    return Lab.plan(
        lab.write(
            "drive.seq",
            """
            bench B {
              bus main 500 kbit/s
              node x: Cia402 from "%s" id 5 on main
              %s
            }
            test "t" {
            %s
            }
            """
                .formatted(eds, settings, body)),
        Map.of());
  }

  private static Lab.Outcome run(MockDrive drive, RunPlan plan) {
    lab.connectThrough(any -> Connector.simulated(Map.of("cia402", drive)));
    return lab.run(plan, (trace, cancellation) -> {});
  }

  private static Lab.Outcome run(MockDrive drive, String settings, String body) throws Exception {
    return run(drive, plan("servo.eds", settings, body));
  }

  private static SafeOutcome safety(Lab.Outcome outcome) {
    return outcome.test().safeStates().get(0);
  }

  private static void assertPassedAndSafe(MockDrive drive, Lab.Outcome outcome) {
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertSafe(drive, outcome, false);
  }

  private static void assertSafe(MockDrive drive, Lab.Outcome outcome, boolean powered) {
    assertEquals(SafeOutcome.State.CONFIRMED, safety(outcome).state(), safety(outcome)::toString);
    assertEquals(List.of(), drive.harm);
    assertEquals(0, drive.speed, 0);
    assertEquals(powered, drive.hasPower());
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"KEEPS_HOMING_METHOD_37", "HAS_NO_MAINS", "IGNORES_STOPS", "FAILS_HOMING"})
  void everyProcedureWorksDespiteTheHabit(Habit habit) {
    MockDrive drive = new MockDrive(habit);
    assertPassedAndSafe(drive, run(drive, tour));
    assertEquals(1, drive.homings);
    // The steepest of fifty steps on half a cosine is pi / 100 of the way.
    assertEquals(31.4, drive.largestStride, 1);
  }

  @Test
  void anOldFileMayMakeModeAndControlwordWriteOnly() throws Exception {
    MockDrive drive = new MockDrive();
    assertPassedAndSafe(drive, run(drive, plan("old.eds", "", TOUR)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 255})
  void theHandshakesAlsoWorkThroughPdos(int type) throws Exception {
    MockDrive drive = new MockDrive(Habit.NEEDS_BIT_5, Habit.REFUSES_A_MODE_DURING_HALT);
    String mapping =
        """
        map x rpdo 1 to [x.controlword, x.targetPosition, x.mode] type %d
        map x tpdo 1 to [x.statusword, x.position, x.activeMode] type %<d
        nmt start x; produce sync on main every 10 ms; use pdos of x
        """
            .formatted(type);
    assertPassedAndSafe(drive, run(drive, "", mapping + TOUR.replaceFirst("map .*", "")));
  }

  @Test
  void enablingMovesNothingInAnyMode() throws Exception {
    RunPlan plan =
        plan("servo.eds", "", "x.enable(); wait 300 ms; check x.state == operationEnabled");
    for (int mode : new int[] {0, 1, 2, 3, 4, 6, 8}) {
      MockDrive drive = new MockDrive();
      drive.firstMode = mode;
      assertPassedAndSafe(drive, run(drive, plan));
      assertEquals(7000, drive.position, 0, "mode " + mode);
    }
  }

  @Test
  void aHaltedMoveDoesNotResume() throws Exception {
    RunPlan plan =
        plan(
            "servo.eds",
            "",
            """
            x.enable(); x.startMove(90000); wait 400 ms; x.stop()
            let here = x.position
            x.selectMode(homing); x.selectMode(profilePosition); wait 300 ms
            check x.position == here
            """);
    for (Habit habit :
        List.of(Habit.REFUSES_A_MODE_DURING_HALT, Habit.IGNORES_SET_POINTS_DURING_HALT)) {
      MockDrive drive = new MockDrive(habit);
      assertPassedAndSafe(drive, run(drive, plan));
    }
  }

  @Test
  void aFaultIsNamedAndOnlyResetOnRequest() throws Exception {
    MockDrive drive = new MockDrive(Habit.MISSES_A_QUICK_EDGE);
    drive.trip();
    assertContains(
        run(drive, tour).ending(),
        "x cannot be enabled before resetFault(): it is in the state fault",
        "The DC link voltage is too high (code 0x3210)");
    drive = new MockDrive(Habit.MISSES_A_QUICK_EDGE);
    drive.trip();
    assertPassedAndSafe(drive, run(drive, "", "x.resetFault(); x.enable(); check x.isEnabled()"));
  }

  @Test
  void aHomingThatCannotBeTrustedFailsTheTest() throws Exception {
    MockDrive drive = new MockDrive(Habit.KEEPS_HOMING_METHOD_37);
    assertContains(run(drive, tour).ending(), "did not take homing method 17, and keeps 37");
    assertEquals(0, drive.homings);
    drive = new MockDrive();
    assertContains(run(drive, "", "x.enable(); x.home(0)").ending(), "method 0");
    assertEquals(0, drive.homings);
    assertContains(run(new MockDrive(Habit.FAILS_HOMING), tour).ending(), "reports a homing error");
    drive = new MockDrive(Habit.HOMES_FOR_FORTY_SECONDS);
    Lab.Outcome outcome = run(drive, "", "x.enable(); x.home(17, timeout = 2 s)");
    assertContains(outcome.ending(), "did not finish homing within 2 s", "operationEnabled");
    assertSafe(drive, outcome, false);
  }

  @Test
  void anInverterThatDropsBackSaysWhy() throws Exception {
    assertContains(
        run(new MockDrive(Habit.HAS_NO_MAINS), "", "x.enable(); x.runInverterAt(100 rpm)").ending(),
        "left operationEnabled while speeding to 100 rpm: it is in the state switchOnDisabled",
        "no supply voltage");
  }

  @Test
  void anAxisThatDoesNotStopIsNotConfirmed() throws Exception {
    for (String settings : List.of("", "set x.holding = true")) {
      Lab.Outcome outcome =
          run(
              new MockDrive(Habit.IGNORES_STOPS),
              "set x.stopTimeout = 1 s; set x.stateTimeout = 1 s; " + settings,
              "x.enable(); x.runAt(1000)");
      assertTrue(safety(outcome).isUnconfirmed());
      assertContains(safety(outcome).toString(), "operationEnabled");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 6})
  void theAxisStandsBeforePowerGoesWhateverTheQuickStopOption(int option) throws Exception {
    MockDrive drive = new MockDrive();
    drive.quickStopOption = option;
    assertPassedAndSafe(
        drive,
        run(
            drive,
            "",
            "x.enable(); x.runAt(3000); x.disable(); x.enable(); x.runAt(3000); check true"));
  }

  @Test
  void aDriveIsEnabledAgainAfterEitherKindOfQuickStop() throws Exception {
    RunPlan plan =
        plan(
            "servo.eds",
            "",
            "x.enable(); x.runAt(3000); x.quickStop(); check x.velocity == 0; x.enable()"
                + "; wait 200 ms; check x.velocity == 0");
    for (int option : new int[] {2, 6}) {
      MockDrive drive = new MockDrive();
      drive.quickStopOption = option;
      assertPassedAndSafe(drive, run(drive, plan));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x.runAt(2000)", "x.startMove(90000); wait 1 s", "x.applyTorque(20 %)"})
  void aHoldingAxisStandsAndKeepsItsPower(String motion) throws Exception {
    MockDrive drive = new MockDrive();
    assertSafe(drive, run(drive, "set x.holding = true", "x.enable(); " + motion), true);
  }

  @Test
  void holdingNeverEnables() throws Exception {
    MockDrive drive = new MockDrive();
    assertSafe(drive, run(drive, "set x.holding = true", "x.controlword = 6; wait 100 ms"), false);
  }

  @Test
  void anInterruptionAtAnyTimeEndsSafe() {
    int frames = run(new MockDrive(), tour).trace().size();
    for (int at = 60; at < frames; at += frames / 24) {
      MockDrive drive = new MockDrive();
      int cut = at;
      lab.connectThrough(any -> Connector.simulated(Map.of("cia402", drive)));
      Lab.Outcome outcome =
          lab.run(
              tour,
              (trace, cancellation) -> {
                if (trace.size() == cut) {
                  cancellation.request();
                }
              });
      assertSafe(drive, outcome, false);
    }
  }

  @Test
  void aMoveIsHaltedIfTheDriveIgnoresTheQuickStop() throws Exception {
    MockDrive drive = new MockDrive(Habit.IGNORES_QUICK_STOP);
    assertSafe(drive, run(drive, "", "x.enable(); x.startMove(900000); wait 400 ms"), false);
  }

  @Test
  void aWidePositionWindowHidesNoMotion() throws Exception {
    MockDrive drive = new MockDrive();
    String body = "x.positionWindow = 100000; x.object 0x606F = 60000; x.enable(); x.runAt(9000)";
    assertSafe(drive, run(drive, "", body), false);
  }

  @Test
  void anObjectThatOnlyTheEdsHasIsDoneWithout() throws Exception {
    MockDrive drive = new MockDrive();
    lab.write(
        "small.eds",
        Files.readString(SimulatedDriveTest.SERVO)
            .replaceAll("(0x|\\[)6(067|06D|06F|502)\\b", "$12$2"));
    Path file =
        lab.write(
            "small.bench",
            "bench B { bus main 500 kbit/s; node x: Cia402 from \"small.eds\" id 5 on main }");
    Bench small = Lab.LANGUAGE.load(file).bench().orElseThrow();
    Connector simulated = Connector.simulated(Map.of("cia402", drive));
    lab.connectThrough(any -> (bench, time, tap) -> simulated.open(small, time, tap));
    assertPassedAndSafe(drive, lab.run(tour, (trace, cancellation) -> {}));
  }

  @Test
  void aMotionThatTheFileCannotMakeSafeIsRefused() throws Exception {
    MockDrive drive = new MockDrive();
    drive.firstMode = 8;
    assertContains(run(drive, "", "x.enable(); x.glideTo(9, 0 s)").ending(), "would jump");
    lab.write(
        "fixed.eds",
        Files.readString(SimulatedDriveTest.SERVO)
            .replaceFirst("(?s)(\\[6060].*?AccessType=)rww", "$1ro")
            .replaceFirst("(?s)(\\[607A].*?AccessType=)rww", "$1ro"));
    RunPlan homing = plan("fixed.eds", "", "x.enable(); x.home(37)");
    drive = new MockDrive();
    drive.firstMode = 8;
    assertContains(run(drive, homing).ending(), "could jump in cyclic position mode");
    assertEquals(List.of(), drive.harm);
    drive = new MockDrive();
    drive.firstMode = 2;
    assertContains(run(drive, homing).ending(), "is not in mode 6");
  }

  @Test
  void aHoldingAxisLeavesTorqueModeToStop() throws Exception {
    MockDrive drive = new MockDrive();
    String body =
        "x.enable(); x.applyTorque(20 %); x.stop(); check x.activeMode == profileVelocity";
    assertEquals(Verdict.PASSED, run(drive, "set x.holding = true", body).test().verdict());
  }

  @Test
  void aProcedureAloneIsNoCheck() throws Exception {
    assertEquals(Verdict.NOT_CHECKED, run(new MockDrive(), "", "x.enable()").test().verdict());
  }
}
