package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RippleLibraryTest {
  private Lab lab;
  private Path example;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    example =
        lab.write(
            "sweep.seq",
            Files.readString(Checkout.root().resolve("examples/ripple-sweep/ripple-sweep.seq")));
  }

  private Lab.Outcome run(String body) throws Exception {
    return lab.run(
        lab.write(
            "test.seq",
            "import \"lab.bench\"\nimport \"canbench:ripple.seq\"\ntest \"t\" {\n"
                + "powerThroughGenerator(supply, ripple, 48 V, 10 A, 10 V)\n"
                + body
                + "\n}"),
        Map.of(),
        (trace, stop) -> {});
  }

  private static List<String> failed(Lab.Outcome outcome) {
    return outcome.test().failedChecks().stream().map(Measurement::name).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # A first-order loss of 60 kHz takes 25 kHz down to 12/13.
          60 kHz | 6 V  | 8          | 6 V 6.5 V
          60 kHz | 6 V  | noDetector | 6 V 6.5 V
          # A quarter of the input, and one and a half times the wanted amplitude, are the limits.
          60 kHz | 12 V | 8          | 11.54 V 12.5 V
          22 kHz | 6 V  | 8          | 5.95 V 9 V
          # Where nothing, or too little, arrives, the amplitude is not raised.
          60 kHz | 6 V  | 9          | 0 V 6 V
          10 kHz | 6 V  | 8          | 2.23 V 6 V
          """)
  void levellingRaisesTheAmplitudeWithinItsLimits(
      String bandwidth, String wanted, String detector, String deliveredAndSet) throws Exception {
    lab.extendBench("simulate ripple.bandwidth = " + bandwidth);
    Lab.Outcome outcome =
        run(
            "print round(levelRipple(ripple, adc, 25 kHz, %s, %s), 0.01 V), round(ripple.amplitude, 0.01 V)"
                .formatted(wanted, detector));
    assertEquals(List.of(deliveredAndSet), outcome.test().log(), outcome.ending());
  }

  @Test
  void aCapacitorThatSwallowsTheRippleFailsEveryPoint() throws Exception {
    lab.extendBench(
        "part c: Load; simulate c.resistance = 1 MOhm; simulate c.capacitance = 100 uF; wire"
            + " ripple.output to c.input");
    assertEquals(
        Collections.nCopies(25, "delivered ripple"),
        failed(lab.run(example, Map.of("amplitude", "10 V"), (trace, stop) -> {})));
    assertEquals(
        Collections.nCopies(3, "delivered ripple"),
        failed(run("rippleSweep(ripple, adc, 5 V, 0, 4.9 V, 5.1 V, noDetector, count = 3)")));
  }

  @Test
  void theTripLevelsComeFirstAndTheDropIsAllowedFor() throws Exception {
    Lab.Outcome outcome =
        run("print ripple.totalVoltage, supply.overvoltageLevel, supply.overcurrentLevel");
    assertEquals(List.of("48 V 54.5 V 11 A"), outcome.test().log());
    assertTrue(outcome.frames().indexOf("601#2B3120") < outcome.frames().indexOf("601#2B14200001"));
  }

  @Test
  void nothingIsSwitchedOnBeyondTheGeneratorsLimits() throws Exception {
    assertContains(
        assertThrows(BadInputException.class, () -> Lab.plan(example, Map.of("dc", "800 V")))
            .getMessage(),
        "800 V is outside the range of dc");
    Lab.Outcome outcome = lab.run(example, Map.of("amplitude", "13 V"), (trace, stop) -> {});
    assertContains(outcome.ending(), "amplitude is 13 V, expected <= 12.5 V");
    assertEquals(List.of(), outcome.sent());
  }

  @Test
  void aSupplyUnderLocalControlIsNotStarted() throws Exception {
    lab.extendBench("simulate supply.local = true");
    Lab.Outcome outcome = run("");
    assertContains(outcome.ending(), "trip level is 550 V");
    assertFalse(outcome.frames().contains("601#2B14200001"));
  }

  @Test
  void aDetectorThatShowsRippleWhereThereIsNoneFailsTheSweep() throws Exception {
    Lab.Outcome outcome =
        run("rippleSweep(ripple, adc, 5 V, 0, 4.9 V, 5.1 V, detector = 0, divider = 1)");
    assertEquals(Verdict.FAILED, outcome.test().verdict());
    assertContains(outcome.ending(), "without any ripple");
  }

  @Test
  void aLowerVoltageWaitsUntilTheHigherOneHasGone() throws Exception {
    Lab.Outcome outcome =
        run("powerThroughGenerator(supply, ripple, 12 V, 10 A, 1 V); check not supply.error");
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
  }
}
