package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RatingsTest {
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
          500 V | 100 Ohm |
          501 V | 100 Ohm | 501 V, beyond its rating of 500 V
          42 V  | 1 Ohm   |
          43 V  | 1 Ohm   | 41 A, beyond its rating of 40 A
          """)
  void theGeneratorBearsFiveHundredVoltsAndFortyAmperes(String volts, String ohms, String warning)
      throws Exception {
    // The bystander's current does not pass through the generator.
    lab.write(
        "lab.bench",
        """
        bench B { bus main 500 kbit/s; node ripple: Ripple2550 id 0x10 on main
          part feed: VoltageSource; part sink: Load; part after: Load
          wire feed.output to ripple.input; wire ripple.output to sink.input; wire feed.output to after.input
          simulate feed.dc = %s; simulate sink.resistance = %s }
        """
            .formatted(volts, ohms));
    assertEquals(
        Stream.ofNullable(warning)
            .map(text -> "in the simulation, ripple.input has reached " + text)
            .toList(),
        lab.run("ripple.outputOn(); wait 1 s").test().warnings());
  }

  @Test
  void anyDescriptionCanHaveRatings() throws Exception {
    lab.write(
        "lab.bench",
        """
        device Board { simulator { input rail[2] rating 30 V } }
        bench B { bus main 500 kbit/s; node board: Board address 1 on main
          part feed: VoltageSource; simulate feed.dc = -24 V; simulate feed.amplitude = 7 V
          wire feed.output to board.rail[1] }
        """);
    assertEquals(
        List.of("in the simulation, board.rail[1] has reached 31 V, beyond its rating of 30 V"),
        lab.run("wait 1 s").test().warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          device D { simulator { input a rating 5 s } } | a rating is a voltage, a current or a power
          device D { signal s = 1; setting a = s } | a setting must be
          bench B { bus m 500 kbit/s; node d: TopCon id 1 on m; set d.safeVoltage = 5 A } | safeVoltage
          bench B { bus m 500 kbit/s; node d: TopCon id 1 on m; set d.dischargeTime = 1 h } | outside the range
          bench B { bus m 500 kbit/s; node d: TopCon id 1 on m; set d.slewRate = 1 V per s } | slewRate
          procedure p(d: TopCon) { print wasSent(d.actual) } | wasSent takes a frame that goes to a device
          procedure p(d: TopCon) { d.safeVoltage = 1 V } | cannot be assigned
          procedure p(d: TopCon, e: TopCon) { print timeBetween(d.setPower, e.setPower) } | two frames that go to one device
          """)
  void misuseIsRefused(String text, String complaint) throws IOException {
    assertContains(lab.problems(lab.write("a.seq", text)), "error", complaint);
  }
}
