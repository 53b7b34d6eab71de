package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.TraceRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpreterTest {
  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              print 1 V + 500 mV, 2 V * 3 A, 10 V / 2 mA, 1 / 4 ms, 48 V * 10 % | 1.5 V 6 W 5000 Ω 250 Hz 4.8 V
              print 0.1 + 0.2 == 0.3, 1 kHz == 1000 Hz, 0xFFFF_FFFF_FFFF_FFFF - 1 | true true 18446744073709551614
              print 4.9 V within 5 V +- 2 %, 4.899 V within 5 V +- 2 %, 53 % within 50 % +- 3 % | true false true
              print 104 within 100 +- 5 %, 106 within 100 +- 5, 60 rpm * 1 s == 1 rev | true false true
              print 2 V per ms * 1 s, max(1 V, 2000 mV), mod(-1, 4), pow(2, 10), round(2.5 A, 1 A) | 2000 V 2 V 3 1024 3 A
              print hex(bitOr(shiftLeft(1, 4), 0b11)), bytes(1, 255), byteAt(bytes(7, 8), 1) | 0x13 01 FF 8
              print false and 1 / (now() / 1 s) > 0, not false or false | false true
              var t = ""; sweep x from 1 V to 2 V step 1 V / 3 { t = t + x + "," }; print t | 1 V,1.33333 V,1.66667 V,2 V,
              var t = ""; sweep x from 100 Hz to 1 Hz points 3 log { t = t + x + "," }; print t | 100 Hz,10 Hz,1 Hz,
              var t = ""; sweep x in [1 V, 5 mV] { t = t + x + "," }; print t | 1 V,0.005 V,
              var n = 0; while n < 3 { n = n + 1 }; if n == 2 { print "a" } else if n == 3 { print "b" } | b
              print 10 dBm + 3 dB, 10 dBm - 3 dBm, 9 dBm within 10 dBm +- 1 dB, floor(999 mV + 1 V, 1 V) | 13 dBm 7 dB true 1000 mV
          let tolerance = 1 %; print 5.1 V within 5 V +- 2 * tolerance, 2 * tolerance, round(2.5) | true 2 % 3
          wait 2 h; print now() | 7200 s
              print supply.deviceName, supply.object "Vendor ID" == 0x1C4, ripple.wave == sine | TopCon Quadro true true
          """)
  void computes(String body, String printed) throws Exception {
    assertEquals(List.of(printed), lab.run(body).test().log());
  }

  @Test
  void proceduresTakeDefaultsAndNamesAndReturnEarly() throws Exception {
    Path file =
        lab.write(
            "a.seq",
            """
            const limit = 3
            procedure first(above: mV, by: V = 2 * above): V {
              sweep n from 1 to 10 step 1 {
                if n >= limit { return n * by }
              }
              fail "none"
            }
            test "t" (level: V = 1 V) { print first(level), first(by = 1 mV, above = 0 V) }
            """);
    assertEquals(
        List.of("12 V 0.003 V"),
        lab.run(file, Map.of("level", "2000mV"), (trace, stop) -> {}).test().log());
  }

  @Test
  void aCheckGoesOnAndARequirementStops() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            "sweep x in [1 V, 3 V] { check \"level\": x < 2000 mV }\n"
                + "require 1 == 2\n"
                + "print \"not reached\"");
    assertEquals(
        List.of("level is 3 V at x = 3 V, expected < 2000 mV", "1 is 1, expected 2"),
        outcome.test().failedChecks().stream().map(Measurement::toString).toList());
    assertEquals("2 V", outcome.test().measurements().get(0).high().orElseThrow().toString());
    assertEquals(List.of(), outcome.test().log());
    assertEquals(Verdict.FAILED, outcome.result().verdict());
  }

  @Test
  void aNearMissShowsItsDigits() throws Exception {
    assertEquals(
        "[x is 5.10000001 V, expected 4.9 V .. 5.1 V, y is 90 %, expected > 95 %]",
        lab.run("check \"x\": 5.1000000123456 V within 5 V +- 2 %; check \"y\": 0.9 > 95 %")
            .test()
            .failedChecks()
            .toString());
  }

  @Test
  void roundingStaysWithinTheRange() throws Exception {
    Path file =
        lab.write(
            "a.seq",
            """
            device D { frame f to device id 1 length 1 { field v = uint8 at 0 scale 0.4 V range 1 V .. 5 V } }
            bench B { bus b 1 Mbit/s; node d: D address 0 on b }
            test "t" { send d.f(5 V); send d.f(2.3 V) }\
            """);
    assertEquals(
        Frames.all("001#0C", "001#06"), lab.run(file, Map.of(), (trace, stop) -> {}).sent());
  }

  @Test
  void runawayCodeIsStopped() throws Exception {
    Path file =
        lab.write(
            "a.seq", "procedure p() { p() }\ntest \"a\" { p() }\ntest \"b\" { while true {} }");
    List<TestResult> tests = lab.run(file, Map.of(), (trace, stop) -> {}).result().tests();
    assertContains(tests.get(0).ending().orElseThrow(), "a.seq:1:17", "more than 100 deep");
    assertContains(tests.get(1).ending().orElseThrow(), "is this loop endless?");
  }

  @Test
  void aRunRepeatsFrameForFrame() throws Exception {
    RunPlan plan = Lab.plan(Checkout.root().resolve("examples/ripple-sweep"), Map.of());
    List<TraceRecord> first = lab.run(plan, (trace, stop) -> {}).trace();
    assertTrue(first.size() > 200);
    assertEquals(
        first,
        lab.run(
                Lab.plan(Checkout.root().resolve("examples/ripple-sweep"), Map.of()),
                (trace, stop) -> {})
            .trace());
  }

  @Test
  void aPlainEdsIsAUsableDevice() throws Exception {
    lab.extendBench(
        "node drive: \"" + Checkout.corpus("eds/maxon-epos2_347717.eds") + "\" id 5 on main");
    Lab.Outcome outcome =
        lab.run("drive.object \"Controlword\" = 6\nnmt start drive\nprint drive.object 0x6040");
    assertContains(outcome.frames(), "605#2B40600006000000", "000#0105", "585#4B40600006000000");
    assertEquals(
        List.of(new SafeOutcome("drive", SafeOutcome.State.NOT_DESCRIBED, "")),
        outcome.test().safeStates());
  }
}
