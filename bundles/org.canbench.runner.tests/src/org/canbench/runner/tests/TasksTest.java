package org.canbench.runner.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parallel branches and background blocks. */
class TasksTest {
  private static final String BUSY =
      """
      supply.start()
      background every 3 ms { sendFrame(main, 0x321, bytes(1)) }
      parallel {
        sweep n from 1 to 3 step 1 { supply.voltage = n * 1 V; sendFrame(main, 0x322, bytes(n)) }
        branch { wait 4 ms; sendFrame(main, 0x323, bytes(2)); check supply.outputOn }
      }
      """;

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void setUp() throws IOException {
    lab = new Lab(folder);
  }

  private Lab.Outcome runFile(String text) throws Exception {
    return lab.run(lab.write("a.seq", "import \"lab.bench\"\n" + text), Map.of(), (a, b) -> {});
  }

  private static void assertEnding(Lab.Outcome outcome, Verdict verdict, String part) {
    assertTrue(outcome.ending().contains(part), outcome.ending());
    assertEquals(verdict, outcome.test().verdict());
  }

  @Test
  void branchesTakeAsLongAsTheLongestAndShareVariables() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            """
            var order = ""
            parallel {
              branch { wait 30 ms; order = order + "c" }
              branch "x" { order = order + "a"; wait 20 ms; order = order + "b" }
              parallel { wait 5 ms; wait 25 ms }
            }
            print order, now()
            """);
    assertEquals(List.of("abc 0.03 s"), outcome.test().log());
  }

  @Test
  void aRunRepeatsFrameForFrame() throws Exception {
    Lab.Outcome first = lab.run(BUSY);
    assertEquals(Verdict.PASSED, first.test().verdict());
    for (int i = 0; i < 5; i++) {
      assertEquals(first.frames(), lab.run(BUSY).frames());
    }
  }

  @Test
  void anInterruptionAtAnyFrameEndsAllTasksBeforeTheSafeBlock() throws Exception {
    RunPlan plan = Lab.plan(lab.sequence(BUSY), Map.of());
    int frames = lab.run(plan, (trace, cancellation) -> {}).trace().size();
    for (int count = 1; count < frames; count++) {
      int at = count;
      Lab.Outcome outcome =
          lab.run(
              plan,
              (trace, cancellation) -> {
                if (trace.size() == at) {
                  cancellation.request();
                }
              });
      // Each of the three tasks may have had one frame in the queue.
      assertTrue(
          outcome.trace().stream().skip(at).filter(r -> r.frame().id() >> 4 == 0x32).count() <= 3);
      outcome
          .result()
          .tests()
          .forEach(test -> assertFalse(test.safeStates().toString().contains("not confirmed")));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          branch { wait 10 ms; fail "broken" }                      | a.seq:4:22: broken
          await now() > 1 s timeout 10 ms                           | timed out after 0.01 s
          branch { guard now() < 10 ms every 1 ms; wait 1 s }       | a guard has tripped
          branch { background every 10 ms { require now() < 5 ms }; wait 1 s } | a requirement
          """)
  void theFirstFailureEndsTheOtherBranches(String failing, String ending) throws Exception {
    Lab.Outcome outcome =
        runFile(
            "test \"t\" {\nparallel {\n%s\nbranch { wait 11 ms; print 1 }\n}\nprint 2\n}"
                .formatted(failing));
    assertEnding(outcome, Verdict.FAILED, ending);
    assertEquals(List.of(), outcome.test().log());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          test "t" timeout 50 ms { slow() }                         | time limit of 0.05 s
          test "t" { await slow() timeout 50 ms }                   | timed out after 0.05 s
          test "t" { guard now() < 50 ms every 50 ms; slow() }      | a guard has tripped
          """)
  void whatEndsTheOwnerEndsItsTasks(String test, String ending) throws Exception {
    Lab.Outcome outcome =
        runFile(
            """
            procedure slow(): boolean {
              background every 26 ms { print now() }
              parallel { parallel { branch { wait 51 ms; print "late" } }; wait 1 h }
              return true
            }
            """
                + test);
    assertEnding(outcome, Verdict.FAILED, ending);
    assertEquals(
        List.of("0 s", "0.026 s"),
        outcome.test().log().stream().filter(line -> !line.contains(" was at ")).toList());
  }

  @Test
  void aTimeLimitSaysWhichBranchWasStillAtWork() throws Exception {
    List<String> log =
        runFile("test \"t\" timeout 1 s { parallel {\nwait 1 ms\nwait 1 h\n} }").test().log();
    assertTrue(log.toString().matches("\\[branch 2 was at [^,]*a.seq:4:1]"), log.toString());
  }

  @Test
  void aBackgroundBlockKeepsItsPeriodAndEndsWithItsBlock() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            """
            if true {
              background every 10 ms { print now(); wait 4 ms; print "done" }
              wait 21 ms
            }
            print now()
            wait 1 s
            """);
    assertEquals(
        List.of("0 s", "done", "0.01 s", "done", "0.02 s", "done", "0.024 s"),
        outcome.test().log());
  }

  @Test
  void skippedTurnsAreAWarning() throws Exception {
    assertEquals(
        List.of(
            "test.seq:3:1: 8 of 12 turns were skipped, since the period of 0.01 s was too short"),
        lab.run("background every 10 ms { wait 25 ms }\nwait 100 ms").test().warnings().stream()
            .map(warning -> warning.substring(warning.indexOf("test.seq")))
            .toList());
  }

  @Test
  void expectTakesTheSilenceOfABranchButNotOfABackgroundBlock() throws Exception {
    String silent = "receive rawFrame(main, 0x333) timeout 5 ms";
    assertEquals(
        Verdict.PASSED,
        lab.run("expect silence { parallel { wait 1 s; %s } }".formatted(silent)).test().verdict());
    assertEnding(
        lab.run("background every 1 s { %s }\nexpect silence { wait 1 s }".formatted(silent)),
        Verdict.DEVICE_ERROR,
        "no frame 0x333");
  }

  @Test
  void aTeardownLetsItsOtherBranchesFinish() throws Exception {
    Lab.Outcome outcome =
        runFile(
            """
            teardown { parallel { fail "stuck"; branch { wait 1 s; print "off" } } }
            test "t" { check true }
            """);
    assertEnding(outcome, Verdict.FAILED, "stuck");
    assertEquals(List.of("off"), outcome.test().log());
  }

  @Test
  void aBranchOfASafeBlockConfirmsTheState() throws Exception {
    TestDevice.writeInto(folder);
    Path file =
        lab.write(
            "b.seq",
            """
            device Module from "module.eds" {
              signal level = object 0x2001
              procedure ramp() { background every 1 ms { level = 1 }; wait 5 ms }
              safe { level = 0; parallel { wait 1 ms; await level == 0 timeout 1 s } }
            }
            bench B { bus main 500 kbit/s; node m: Module id 5 on main }
            test "t" { m.ramp(); check m.level == 1 }
            """);
    Lab.Outcome outcome = lab.run(file, Map.of(), (a, b) -> {});
    assertEquals(
        "passed [m: safe state confirmed]",
        outcome.test().verdict() + " " + outcome.test().safeStates());
  }

  @Test
  void endlessBranchingIsRefused() throws Exception {
    assertEnding(
        runFile("procedure p() { parallel { p(); p() } }\ntest \"t\" { p() }"),
        Verdict.ERROR,
        "more than 200 branches");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          parallel { guard true; wait 1 s }              | would end at once
          branch { wait 1 s }                            | directly in 'parallel
          parallel { if true { return } }                | return cannot leave
          background every 1 V { }                       | every needs a time
          background every 10 us { }                     | 1 ms or more
          let v = -5 V; parallel { supply.voltage = v }  | -5 V
          """)
  void mistakesAreFoundBeforeTheRun(String body, String complaint) throws IOException {
    String problems = lab.problems(lab.sequence(body));
    assertTrue(problems.contains(complaint), problems);
  }
}
