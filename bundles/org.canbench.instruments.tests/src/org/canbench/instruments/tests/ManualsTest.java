package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.instruments.Instruments;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manuals' own bytes and worked values, through description, runner and simulator. */
class ManualsTest {
  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nominalVoltage = 100 V | supply.voltage = 33.5 V | 601#2B1020003C050000
          nominalCurrent = 800 A | supply.current = 150 A | 601#2B112000EE020000
          nominalPower = 32 kW | supply.power = 10 kW | 601#2B122000E2040000
          nominalPower = 32 kW | supply.resistance = 200 mOhm | 601#2B13200020030000
          nominalVoltage = 800 V | supply.overvoltageLevel = 840 V | 601#2B30200068100000
          nominalVoltage = 400 V | supply.voltage = 41.5 V; supply.start(); wait 1 s; print supply.actualVoltage | 581#4B2020009F010000
          """)
  void theSupplyScalesByItsOwnRatings(String rating, String body, String frame) throws Exception {
    lab.extendBench("simulate supply." + rating);
    assertContains(lab.run(body).frames(), frame);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ripple.amplitude = 21.8 V | 610#235250006666AE41 590#6052500000000000
          ripple.amplitude = 21.8 V; print ripple.amplitude | 610#4052500000000000 590#435250006666AE41
          ripple.frequency = 20 kHz | 610#235250015077563F 590#6052500100000000
          ripple.wave = sine; print ripple.wave | 610#2F53500001000000 590#4F53500001000000
          ripple.outputOn() | 610#2F23100140000000 590#6023100100000000 610#4023100200000000
          wait 600 ms | 710#00 710#05 090#000000000000
          print supply.deviceName | 581#410810000D000000 581#00546F70436F6E20 581#1351756164726F00
          print adc.measure(39, x10, ms160) | 7F0#FF02010200 6F0#02670720 7F0#0267000000
          send adc.writeOutputs(0xA5); print adc.readRegisters() | 6F0#F9A5 6F0#F8 7F0#F8A5FF
          """)
  void framesMatchTheTables(String body, String frames) throws Exception {
    assertContains(lab.run(body).frames(), frames.split(" "));
  }

  @Test
  void theGeneratorStartsAtItsDefaultsAndLimitsItsAmplitude() throws Exception {
    lab.extendBench("simulate ripple.bandwidth = 0 Hz");
    Lab.Outcome outcome =
        lab.run(
            """
            check ripple.object 0x5052:1 == 0.837758
            check ripple.frequency within 20 kHz +- 0.1 Hz
            supply.voltage = 100 V; supply.start(); ripple.amplitude = 50 V; ripple.outputOn(); wait 1 s
            print ripple.totalVoltage\
            """);
    assertEquals(Verdict.PASSED, outcome.test().verdict());
    assertEquals(List.of("123 V"), outcome.test().log());
  }

  @Test
  void theGeneratorUnderLocalControlSaysWhatToDo() throws Exception {
    lab.extendBench("simulate ripple.remote = false");
    assertContains(
        lab.run("ripple.amplitude = 5 V").ending(),
        "test.seq:3:1: ripple (node 0x10 on main) refused the write to 0x5052:0 \"Amplitude\"",
        "under local control (abort 0x08000021)",
        "RMOT is set to CAN");
  }

  @Test
  void theSupplyLimitsItsCurrentAndTrips() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            """
            supply.current = 1 A; supply.voltage = 48 V; ripple.outputOn(); supply.start(); wait 1 s
            print supply.currentControl, supply.actualCurrent
            supply.current = 10 A; supply.overvoltageLevel = 40 V; wait 1 s
            print supply.outputOn, supply.error\
            """);
    assertEquals(
        List.of(
            "true 1 A",
            "EMCY from supply (node 0x01 on main): Output voltage above the trip level (code"
                + " 0x3300, data 0x30)",
            "false true"),
        outcome.test().log());
    assertContains(outcome.frames(), "081#0033053000000000");
  }

  @Test
  void theAdcCalibratesFirstAndOverRangeNeverPasses() throws Exception {
    lab.extendBench("wire supply.output to adc.channel[1]");
    Lab.Outcome outcome =
        lab.run(
            """
            supply.voltage = 10 V; supply.start(); wait 1 s
            let before = now()
            check adc.measure(1) == 10 V
            check now() - before within 220 ms .. 221 ms
            supply.voltage = 21 V; wait 1 s
            check "over": adc.measure(1) > 0 V
            check "negated": not (adc.measure(1) < 0 V)\
            """);
    assertContains(outcome.frames(), "7F0#0201FFFF3F");
    assertEquals(
        "[over is invalid (over range), expected > 0 V, negated is invalid (over range), expected"
            + " true]",
        outcome.test().failedChecks().toString());
  }

  @ParameterizedTest
  @CsvSource({"4, 3.4, 4.7", "8, 6.5, 9", "16, 13, 19"})
  void theConverterFailsOnlyNearItsResonance(int kilohertz, double from, double to)
      throws Exception {
    lab.extendBench("simulate converter.resonance = " + kilohertz + " kHz");
    Path sweep =
        lab.write(
            "a.seq",
            Files.readString(Checkout.root().resolve("examples/ripple-sweep/ripple-sweep.seq")));
    List<Double> failed =
        lab
            .run(sweep, Map.of("amplitude", "10 V"), (trace, stop) -> {})
            .test()
            .failedChecks()
            .stream()
            .map(point -> point.sweep().get(0).value().quantity().amount().doubleValue())
            .toList();
    assertFalse(failed.isEmpty());
    assertTrue(
        failed.stream().allMatch(frequency -> frequency > from && frequency < to),
        failed::toString);
  }

  @Test
  void theDescriptionsAreFreeOfProblems() throws IOException {
    for (String name : new Instruments().descriptions()) {
      assertEquals(
          "",
          lab.problems(
              Checkout.root().resolve("bundles/org.canbench.instruments/devices").resolve(name)));
    }
  }
}
