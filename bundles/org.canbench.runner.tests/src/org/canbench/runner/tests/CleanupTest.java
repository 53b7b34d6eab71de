package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.canbench.installation.Wiring;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.Verdict;
import org.canbench.simulation.Fault;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What confirms a safe state, and how teardowns and safe blocks meet failures. */
class CleanupTest {
  private static final Frame OFF = Frames.parse("605#2B 14 20 00 00 00 00 00");

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void setUp() throws IOException {
    lab = new Lab(folder);
    Files.copy(
        Checkout.root().resolve("bundles/org.canbench.instruments/devices/topcon.eds"),
        folder.resolve("box.eds"));
  }

  /** The boxes only serve their EDS. */
  private Lab.Outcome run(String safe, String rest) throws Exception {
    String text =
        """
        device Box from "box.eds" {
          signal command = object 0x2014
          signal level = object 0x2010
          signal trim = object 0x2011
          signal rating = object 0x2000 fixed
          frame state from device id 0x333 length 1 { field on = uint8 at 0 }
          procedure isOff(): boolean { if level > 0 { return false }; return true }
          procedure stop() { let before = trim; command = 0 }
          safe { % }
        }
        bench B {
          bus main 500 kbit/s
          node box: Box id 5 on main
          node other: "box.eds" id 6 on main
          simulate box.state(on = 0) every 1 s
        }
        """
                .replace("%", safe)
            + rest;
    return lab.run(lab.write("a.seq", text), Map.of(), (trace, stop) -> {});
  }

  private void keepFault(String fault) {
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              Wiring wiring = inner.open(bench, start, tap);
              wiring
                  .simulations()
                  .values()
                  .iterator()
                  .next()
                  .inject(Fault.parse(fault), time -> {});
              return wiring;
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          level = 0; check level == 0 | CONFIRMED
          level = 0; await state.on == 0 timeout 2 s | CONFIRMED
          level = 0; let now = level; require now == 0 | CONFIRMED
          level = 0; await isOff() timeout 1 s | CONFIRMED
          level = 0; check true | NOT_READ_BACK
          level = 0; await now() > 0 s timeout 1 s | NOT_READ_BACK
          level = 0; check rating >= 0 | NOT_READ_BACK
          level = 0; check true or level == 0 | NOT_READ_BACK
          level = 0; print level; check id == 5 | NOT_READ_BACK
          let before = level; level = 0; check before == 7 | NOT_READ_BACK
          level = 0; check level == 0; command = 0 | NOT_READ_BACK
          level = 0; check level == 0; nmt start | NOT_READ_BACK
          check level == 0 | UNCONFIRMED
          """)
  void onlyAValueFromTheDeviceAfterItsLastCommandConfirms(String safe, SafeOutcome.State state)
      throws Exception {
    Lab.Outcome outcome = run(safe, "test \"t\" { box.level = 7 }");
    assertEquals(
        state, outcome.test().safeStates().get(0).state(), outcome.test().safeStates()::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          trim = 1; command = 0; level = 0; check level == 0 | abort at=1s count=1 | true | CONFIRMED
          trim = 1; command = 0; level = 0; check level == 0 | lose id=0x585 at=1s count=1 | true | CONFIRMED
          trim = 1; command = 0 | abort at=1s count=1 | true | UNCONFIRMED
          command = 0; check level == 7 | abort at=1s count=1 | true | UNCONFIRMED
          check trim >= 0; command = 0; check level == 7 | abort at=1s count=1 | true | UNCONFIRMED
          stop(); command = 0; check level == 7 | abort at=1s count=1 | true | UNCONFIRMED
          trim = 1; command = 0; check level == 7 | silence at=1s | true | UNCONFIRMED
          while true { trim = 1 }; command = 0 | silence at=1s | true | UNCONFIRMED
          while true { sweep i in [1, 2] { trim = i } }; command = 0 | silence at=1s | true | UNCONFIRMED
          let was = trim; level = was; command = 0; check level == 7 | abort at=1s count=1 | true | UNCONFIRMED
          await level == 0 timeout 1 s; command = 0 | emcy at=1s | false | UNCONFIRMED
          require level == 0; command = 0 | emcy at=1s | false | UNCONFIRMED
          """)
  void aSafeBlockGoesOnAfterAFailedCommandButNotAfterAFailedCondition(
      String safe, String fault, boolean goesOn, SafeOutcome.State state) throws Exception {
    keepFault(fault + " node=box");
    Lab.Outcome outcome = run(safe, "test \"t\" { box.level = 7; wait 2 s; check true }");
    assertEquals(goesOn, outcome.sent().contains(OFF), outcome::frames);
    assertEquals(
        state, outcome.test().safeStates().get(0).state(), outcome.test().safeStates()::toString);
    assertEquals(!fault.startsWith("emcy"), !outcome.test().warnings().isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          other.object 0x2010 = 0; box.command = 0 | true
          sweep n in [other, box] { n.object 0x2014 = 0 } | true
          if other.object 0x2010 > 0 { print 1 }; box.command = 0 | true
          let x = other.object 0x2010; print x; box.command = 0 | true
          sweep n in [other, box] { sweep i from 1 to 99 step 1 { n.object 0x2010 = i }; n.object 0x2014 = 0 }; box.level = 0 | true
          box.object 0x1017 = 70000 + box.level; box.command = 0 | true
          await other.object 0x2010 == 0 timeout 5 s; box.command = 0 | false
          """)
  void aTeardownGoesOnAfterAFailedCommandAndStillFails(String teardown, boolean goesOn)
      throws Exception {
    Lab.Outcome outcome =
        run(
            "check level == 0",
            "teardown { " + teardown + " }\ntest \"t\" { inject(other, \"silence\"); check true }");
    assertEquals(goesOn, outcome.sent().contains(OFF), outcome::frames);
    assertNotEquals(Verdict.PASSED, outcome.test().verdict());
    assertContains(outcome.ending(), "a.seq:17:");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFaultInCanbenchItselfStillEndsInTheSafeState(boolean outOfMemory) throws Exception {
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              Wiring wiring = inner.open(bench, start, tap);
              wiring
                  .loop()
                  .after(
                      Duration.ofSeconds(1),
                      () -> {
                        throw outOfMemory ? new OutOfMemoryError() : new AssertionError("a bug");
                      });
              return wiring;
            });
    Lab.Outcome outcome =
        run(
            "level = 0; check level == 0",
            "test \"t\" { box.level = 7; guard box.level == 7 every 1 ms; wait 1 min }");
    assertEquals(Verdict.ERROR, outcome.test().verdict());
    assertContains(outcome.ending(), outOfMemory ? "out of memory" : "a fault in Canbench itself");
    assertEquals("[box: safe state confirmed]", outcome.test().safeStates().toString());
  }
}
