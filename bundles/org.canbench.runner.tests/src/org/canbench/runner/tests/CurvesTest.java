package org.canbench.runner.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.canbench.testing.PumpBench;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings, and the measures of a step response against curves with known answers. */
class CurvesTest {
  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void setUp() throws IOException {
    lab = new Lab(folder);
    PumpBench.writeInto(folder);
  }

  private Path file(String body) throws IOException {
    return lab.write("a.seq", "import \"pumps.bench\"\ntest \"t\" {\n" + body + "\n}\n");
  }

  private TestResult run(String body) throws Exception {
    return lab.run(file(body), Map.of(), (trace, cancellation) -> {}).test();
  }

  private TestResult passing(String body) throws Exception {
    TestResult result = run(body);
    assertEquals(Verdict.PASSED, result.verdict(), result.ending() + " " + result.failedChecks());
    return result;
  }

  /** The curve {@code c}: one second of a formula of {@code t}, in volts. */
  private static String curveOf(String formula) {
    return """
    var ys: list of V = []
    sweep t from 0 to 1 step 0.002 { ys = ys + [(%s) * 1 V] }
    let c = curve(ys, 2 ms)
    """
        .formatted(formula);
  }

  @ParameterizedTest
  @CsvSource({"MEAN,9999.5", "SUM,199990000", "MAX,19999", "MIN,0"})
  void workOnALongWaveformLetsOtherTasksGoOn(BuiltinFunction function, String expected) {
    AtomicInteger breaths = new AtomicInteger();
    ValueSource source =
        new ValueSource() {
          @Override
          public Value valueOf(Input input) {
            throw new AssertionError(input);
          }

          @Override
          public void breathe() {
            breaths.incrementAndGet();
          }
        };
    Formula points =
        new Formula.Known(
            new Value.Items(IntStream.range(0, 20_000).<Value>mapToObj(Quantity::of).toList()));
    Formula curve =
        new Formula.Applied(
            BuiltinFunction.CURVE,
            List.of(points, new Formula.Known(Quantity.of(Duration.ofMillis(1)))));
    Value result = new Formula.Applied(function, List.of(curve)).evaluate(source);
    assertEquals(Double.parseDouble(expected), result.quantity().amount().doubleValue());
    // The extremes are found without arithmetic on each point.
    assertEquals(function.name().matches("MIN|MAX") ? 20 : 60, breaths.get());
  }

  @Test
  void aFirstOrderLagRisesInLn9AndSettlesInLn50TimeConstants() throws Exception {
    passing(
        curveOf("10 * (1 - exp(-t / 0.1))")
            + """
            check riseTime(c, 0 V, 10 V) within ln(9) * 100 ms +- 0.1 %
            check settlingTime(c, 10 V, 2 %) within ln(50) * 100 ms +- 0.1 %
            check settlingTime(c, 10000 mV, 500 mV) within ln(20) * 100 ms +- 0.1 %
            check overshoot(c, 0 V, 10 V) == 0 %
            let down = -1 * c + 3 V
            check riseTime(down, 3 V, -7 V) within ln(9) * 100 ms +- 0.1 %
            check settlingTime(slice(c, 100 ms, 1 s), 10 V, 2 %) within (ln(50) - 1) * 100 ms +- 0.1 %
            check valueAt(c / 2 A, 101 ms) within 5 Ohm * (1 - exp(-1.01)) +- 0.1 %
            """);
  }

  /** A damping of 0.5 at 20 rad/s. The times are the roots of the formula, found by bisection. */
  @Test
  void aSecondOrderSystemOvershootsByItsDamping() throws Exception {
    passing(
        curveOf("1 - exp(-10 * t) * (cos(sqrt(300) * t) + sin(sqrt(300) * t) / sqrt(3))")
            + """
            check overshoot(c, 0 V, 1 V) within exp(-pi / sqrt(3)) * 100 % +- 0.02 %
            check overshoot(c * -2, 0 V, -2 V) within 16.30 % +- 0.02 %
            check riseTime(c, 0 V, 1 V) within 1.63757 / 20 * 1 s +- 0.1 %
            check settlingTime(c, 1 V, 2 %) within 8.07635 / 20 * 1 s +- 0.1 %
            """);
  }

  @Test
  void anEdgeBetweenTwoSamplesTakesAllTheirTime() throws Exception {
    passing(
        """
        let c = curve([0 V, 0 V, 1 V, 1 V], 10 ms, -10 ms)
        check riseTime(c, 0 V, 1 V) == 10 ms
        check size(c) == 4 and mean(c) == 0.5 V and samples(c)[2] == max(c)
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0                       | riseTime(c, 0 V, 1 V) < 1 h        | never reaches 0.9 V
          0.89 * t                | overshoot(c, 0 V, 1 V) < 50 %      | never reaches 0.9 V
          1                       | riseTime(c, 0 V, 1 V) < 1 h        | begins at 1 V
          0.95 * t                | overshoot(c, 0 V, 1 V) < 50 %      | ends before its peak
          0                       | settlingTime(c, 1 V, 2 %) < 1 h    | ends outside 0.98 V .. 1.02 V
          t                       | settlingTime(c, 1 V, 2 %) < 1 h    | ends too soon
          1 + sin(10 * pi * t)    | settlingTime(c, 1 V, 2 %) < 1 h    | ends too soon
          1 + 0.03 * cos(7 * t + 1.3) | settlingTime(c, 1 V, 2 %) < 1 h | ends too soon
          t                       | valueAt(c, 2 s) < 9 V              | lies outside
          t                       | max(slice(c, 0 s, 2 s)) < 9 V      | lies outside
          """)
  void aCurveThatDoesNotShowItFails(String formula, String check, String reason) throws Exception {
    TestResult result = run(curveOf(formula) + "check " + check);
    assertEquals(Verdict.FAILED, result.verdict(), result.ending().toString());
    assertTrue(result.failedChecks().toString().contains(reason), result.failedChecks().toString());
  }

  @Test
  void recordsEveryTpdoWithoutATransfer() throws Exception {
    TestResult result =
        passing(
            """
            map pump tpdo 1 type 1
            nmt start pump
            produce sync on main every 5 ms
            use pdos of pump
            record flow = pump.flow, filling = (pump.mode == fill) {
              sweep n from 1 to 20 step 1 { awaitSync(main); pump.flow = n * 1 A }
              pump.mode = fill
              wait 52 ms
            }
            check size(flow) == 31
            check riseTime(flow, 0 A, 20 A) within 80 ms +- 0.1 ms
            check min(filling) == 0 and max(filling) == 1
            """);
    assertEquals(
        List.of("flow", "filling"), result.plots().stream().map(plot -> plot.name()).toList());
  }

  @Test
  void pollsWhatNoFrameBrings() throws Exception {
    passing(
        """
        record level = pump.level, ramp = now() * 2 every 10 ms { wait 45 ms; pump.level = 3 V; wait 50 ms }
        check valueAt(level, 40 ms) == -12 V and valueAt(level, 55 ms) == 3 V
        check valueAt(ramp, 60 ms) - valueAt(ramp, 10 ms) within 100 ms +- 1 us
        record still = pump.level over 1 s every 100 ms
        check rms(slice(still, 0 s, 1 s)) == 3 V
        """);
  }

  @ParameterizedTest
  @CsvSource({"silence for=100ms", "silence"})
  void noCheckPassesAcrossAGap(String fault) throws Exception {
    TestResult result =
        run(
            """
            nmt start pump
            record flow = pump.flow { pump.flow = 5 A; wait 300 ms; inject(pump, "%s"); wait 1 s }
            check overshoot(flow, 0 A, 5 A) < 1 %%
            check max(flow) < 6 A
            check max(slice(flow, 0 s, 250 ms)) < 6 A
            """
                .formatted(fault));
    assertEquals(
        List.of(false, false, true),
        result.measurements().stream().map(Measurement::passed).toList());
    assertTrue(
        result.warnings().toString().contains("has a gap after 0.3"), result.warnings().toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          record c = pump.level over 1 s                             | no frame brings pump.level | 0
          record c = pump.flow * pump.level { pump.level = 1 V }     | changed during the record  | 1
          record c = pump.flow { wait 1 s; fail "stalled" }          | stalled                    | 1
          """)
  void aFailedRecordingKeepsItsPlot(String body, String complaint, int plots) throws Exception {
    TestResult result = run("nmt start pump\n" + body);
    assertTrue(result.ending().orElseThrow().contains(complaint), result.ending().get());
    assertEquals(plots, result.plots().size());
  }

  @Test
  void aNewMappingSpoilsARecording() throws Exception {
    TestResult result =
        run(
            """
            nmt start pump
            record flow = pump.flow { map pump tpdo 1 to [pump.object 0x2002, pump.level]; wait 1 s }
            check min(flow) >= 0 A
            """);
    assertEquals(Verdict.FAILED, result.verdict());
  }

  @Test
  void aThinnedCurveKeepsItsPeaksAndGaps() {
    double[] amounts = new double[100_000];
    amounts[31_234] = 5;
    amounts[31_235] = -5;
    amounts[31_236] = Double.NaN;
    Curve thin = Curve.evenly(0, 1, amounts, Unit.NONE).thinned(300);
    assertTrue(thin.size() <= 302);
    assertEquals(
        List.of(5.0, -5.0, Double.NaN),
        IntStream.range(0, thin.size()).mapToObj(thin::amountAt).filter(y -> y != 0).toList());
  }

  @Test
  void aBusMayHaveTheNameOfANewFunction() throws IOException {
    assertEquals(
        "",
        lab.problems(
            lab.write(
                "b.seq",
                "bench B { bus slice 500 kbit/s }\ntest \"t\" { sendSync(slice); check true }")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          record c = pump.flow over 1 s; check riseTime(c, 0 V, 1 V) < 1 s | riseTime needs a current
          record c = pump.flow over 1 s; check c < 1 A                     | cannot combine a curve
          record c = pump.mode over 1 s                                    | record needs
          record c = nodeId(pump) over 1 s                                 | must be polled
          record c = pump.flow { print c }                                 | 'c'
          let c = 1; record c = pump.flow over 1 s                         | already declared
          plot("x", [1, 2])                                                | plot needs a curve
          let c = curve([1, 2], 0 s)                                       | above zero
          """)
  void mistakesAreFoundBeforeTheRun(String body, String complaint) throws IOException {
    String problems = lab.problems(file(body));
    assertTrue(problems.contains(complaint), problems);
  }
}
