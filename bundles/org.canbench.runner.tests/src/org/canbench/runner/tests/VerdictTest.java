package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.canbench.runner.result.ExitStatus;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No test passes after a missed deadline, on stale data, or past a guard. */
class VerdictTest {
  private static final String SENSORS =
      """
      device Probe { frame level from device id 0x320 + address length 1 { field v = uint8 at 0 } }
      device Stated {
        frame level from device id 0x330 length 1 every 2 s { field v = uint8 at 0 }
      }
      """;

  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    lab.write("sensors.device", SENSORS);
    lab.extendBench(
        """
        node quick: Probe address 0 on main
        node slow: Probe address 1 on main
        node mute: Probe address 2 on main
        node stated: Stated address 0 on main
        simulate quick.level(v = 7) every 50 ms
        simulate slow.level(v = 7) every 9 s
        simulate stated.level(v = 7) every 2 s\
        """);
    lab.write(
        "lab.bench", "import \"sensors.device\"\n" + Files.readString(folder.resolve("lab.bench")));
  }

  private Lab.Outcome runFile(String text) throws Exception {
    return lab.run(
        lab.write("a.seq", "import \"lab.bench\"\n" + text), Map.of(), (trace, stop) -> {});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "slow.level.v == 7",
        "late()",
        "busy()",
        "(receive slow.level timeout 20 s).v == 7",
        "mean(quick.level.v over 3 s every 100 ms) == 7",
        "nested()"
      })
  void anAwaitEndsAtItsDeadlineWhateverItsConditionDoes(String condition) throws Exception {
    Lab.Outcome outcome =
        runFile(
            """
            procedure late(): boolean { wait 5 s; return true }
            procedure busy(): boolean { while now() < 4 s { print supply.error }; return true }
            procedure nested(): boolean { await now() > 3 s timeout 1 min; return true }
            test "t" { await % timeout 1 s; check true }\
            """
                .replace("%", condition));
    assertEquals(Verdict.FAILED, outcome.test().verdict());
    assertContains(outcome.ending(), "a.seq:5:12: timed out after 1 s");
    assertEquals(1000, outcome.test().duration().toMillis(), 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"now() >= 1 s", "now() > 990 ms and not supply.error"})
  void aConditionThatComesTrueJustInTimeCounts(String condition) throws Exception {
    Lab.Outcome outcome = lab.run("await " + condition + " timeout 1 s; check true");
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
  }

  @Test
  void aTimeLimitHoldsForTheLastStatementToo() throws Exception {
    Lab.Outcome outcome = runFile("test \"t\" timeout 2 s { check slow.level.v == 7 }");
    assertContains(outcome.ending(), "the time limit of 2 s has passed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          wait 1 s; inject(quick, "silence"); wait 100 ms; check quick.level.v == 7 | PASSED
          wait 1 s; inject(quick, "silence"); wait 160 ms; check quick.level.v == 7 | DEVICE_ERROR
          wait 1 s; inject(quick, "silence at=500ms"); check mean(quick.level.v over 2 s every 50 ms) == 7 | DEVICE_ERROR
          wait 1 s; inject(quick, "silence at=500ms for=1s"); check mean(quick.level.v over 2 s every 50 ms) == 7 | DEVICE_ERROR
          wait 1 s; guard quick.level.v == 7; inject(quick, "silence for=1s"); wait 5 s; check true | DEVICE_ERROR
          wait 1 s; inject(quick, "lose count=1"); check mean(quick.level.v over 2 s every 50 ms) == 7 | PASSED
          wait 2 s; inject(stated, "silence"); wait 5 s; check stated.level.v == 7 | PASSED
          wait 2 s; inject(stated, "silence"); wait 6 s; check stated.level.v == 7 | DEVICE_ERROR
          wait 10 s; inject(slow, "silence"); wait 13 s; check slow.level.v == 7 | PASSED
          wait 10 s; inject(slow, "silence"); wait 14 s; check slow.level.v == 7 | DEVICE_ERROR
          wait 30 s; inject(slow, "silence"); wait 20 s; check slow.level.v == 7 | PASSED
          inject(quick, "double"); wait 1 s; inject(quick, "silence"); wait 1 s; check quick.level.v == 7 | DEVICE_ERROR
          inject(quick, "lose every=3"); wait 1 s; inject(quick, "silence"); wait 1 s; check quick.level.v == 7 | DEVICE_ERROR
          wait 1 s; inject(quick, "silence at=1s"); check quick.level.v == slow.level.v | DEVICE_ERROR
          wait 1 s; inject(quick, "silence at=1s"); await quick.level.v == slow.level.v timeout 1 min | DEVICE_ERROR
          wait 1 s; inject(quick, "silence at=1s"); check quick.level.v == (receive slow.level timeout 9 s).v | DEVICE_ERROR
          wait 1 s; check quick.level.v == slow.level.v | PASSED
          wait 1 s; inject(quick, "silence for=5s"); wait 1 s; check size(quick.level.v over 1 s every 50 ms) == 20 | PASSED
          sweep i from 1 to 20 step 1 { wait 25 ms; sendSync(main); wait 25 ms }; inject(quick, "silence"); wait 1 s; check quick.level.v == 7 | DEVICE_ERROR
          """)
  void aFrameIsStaleAfterThreePeriodsOrElseFifteenSeconds(String body, Verdict verdict)
      throws Exception {
    Lab.Outcome outcome = lab.run(body);
    assertEquals(verdict, outcome.test().verdict(), outcome.ending());
    assertEquals(verdict != Verdict.PASSED, outcome.ending().contains("the last one was stale"));
  }

  @Test
  void answersToRegularRequestsAreNoPeriod() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            "sweep i from 1 to 10 step 1 { print adc.measure(0); wait 1 s }\n"
                + "wait 10 s; check valid(adc.sample.voltage)");
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
  }

  @Test
  void aCheckWaitsForASensorThatComesBackAndSaysSo() throws Exception {
    Lab.Outcome outcome =
        lab.run("wait 1 s; inject(quick, \"silence for=2s\"); wait 1 s; check quick.level.v == 7");
    assertEquals(Verdict.PASSED, outcome.test().verdict());
    assertEquals(3000, outcome.test().measurements().get(0).time().toMillis(), 60);
    assertContains(
        outcome.test().log().get(0), "Waited for the frame 'level'", "a period of 0.05 s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "test \"t\" { var x = 0; guard x < 1 every 1 min; x = 1; check true }",
        "test \"t\" { var x = 0; if true { guard x < 1 every 1 min; x = 1 }; x = 0; check true }",
        "procedure p() { var x = 0; guard x < 1 every 1 min; x = 1; return }\n"
            + "test \"t\" { p(); check true }",
        "setup { guard now() < 1 s every 1 min }\ntest \"t\" { wait 2 s; check true }",
        "test \"t\" { expect abort { guard now() < 1 s every 1 min; wait 2 s; print sdoRead(supply,"
            + " \"5555\") } }"
      })
  void aGuardIsTriedWhenItsBlockEnds(String text) throws Exception {
    Lab.Outcome outcome = runFile(text);
    assertEquals(Verdict.FAILED, outcome.test().verdict());
    assertContains(outcome.ending(), "a guard has tripped");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "print scan(main)",
        "inject(ripple, \"delay=450ms\"); print sdoRead(ripple, \"1000\"), sdoRead(ripple,"
            + " \"1000\")",
        "print receive mute.level timeout 1 min",
        "guard now() < 50 ms or mute.level.v == 7; wait 1 min"
      })
  void aGuardGoesOnWhileTheTestOrAnotherGuardWaits(String waiting) throws Exception {
    Lab.Outcome outcome =
        lab.run("guard \"time\": not supply.error and now() < 600 ms every 10 ms\n" + waiting);
    assertContains(outcome.ending(), "test.seq:3:1: a guard has tripped: time");
    assertEquals(606, outcome.test().measurements().get(0).time().toMillis(), 6);
  }

  @Test
  void aGuardAndItsTestTakeTurnsAtOneNode() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            "guard size(sdoRead(supply, \"1008\")) == 13 every 1 ms\n"
                + "sweep i from 1 to 50 step 1 { check size(sdoReadBlock(supply, \"1008\")) == 13"
                + " }");
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
    assertFalse(outcome.frames().contains("601#80"), "no transfer was aborted");
  }

  @Test
  void aRunWithGuardsRepeatsFrameForFrame() throws Exception {
    String body =
        "guard not supply.error every 3 ms; guard ripple.heatsinkTemperature < 90 °C every 2 ms\n"
            + "sweep i from 1 to 20 step 1 { supply.voltage = i * 1 V; wait 1 ms }";
    assertEquals(lab.run(body).trace(), lab.run(body).trace());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          inject(supply, "reboot"); wait 1 s | 1
          nmt reset supply; wait 1 s | 0
          nmt resetCommunication supply; wait 1 s; inject(supply, "reboot"); wait 1 s | 1
          sendFrame(main, 0, bytes(0x81, 0)); wait 1 s | 0
          print lssScan(main); inject(supply, "reboot"); wait 1 s | 1
          """)
  void onlyABootUpThatWeDidNotCauseIsAWarning(String body, int warnings) throws Exception {
    TestResult result = lab.run(body + "; check true").test();
    assertEquals(warnings, result.warnings().size(), result.warnings()::toString);
    result.warnings().forEach(text -> assertContains(text, "supply", "restarted", "boot-up"));
  }

  @Test
  void aTestWithoutAnyCheckHasNotPassedAndHasNotFailed() throws Exception {
    Lab.Outcome outcome = lab.run("if supply.error { check false }");
    assertEquals(Verdict.NOT_CHECKED, outcome.result().verdict());
    assertEquals(ExitStatus.DONE, ExitStatus.of(outcome.result().verdict()));
  }

  @Test
  void timeBeyondTheClockIsAnErrorWithItsLine() throws Exception {
    Path file = lab.write("a.seq", "test \"t\" {\nwhile true { wait 8000 h } }");
    Lab.Outcome outcome = lab.run(file, Map.of(), (trace, stop) -> {});
    assertContains(outcome.ending(), "a.seq:2:14: a run may last 200 years at most");
  }
}
