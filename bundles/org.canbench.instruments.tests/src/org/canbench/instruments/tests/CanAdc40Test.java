package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;

import java.io.IOException;
import java.nio.file.Path;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CanAdc40Test {
  /** Address 3 has 10 V on channel 0, and -0.5 V on channel 1. */
  private static final String BENCH =
      """
      node adc: CanAdc40 address 3 on main; node other: CanAdc40 address 4 on main
      part high: VoltageSource; simulate high.dc = 10 V; wire high.output to adc.channel[0]
      part low: VoltageSource; simulate low.dc = -0.5 V; wire low.output to adc.channel[1]
      simulate adc.inputs = 0x5A
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        ">60C#FF <70C#FF02010202 !710 >500#FF <70C#FF02010203 <710#FF02010203",
        ">60C#F9A5 !70C >60C#F8 <70C#F8A55A",
        // Ten cycles of calibration, then four for each channel; the odd channel at gain 10.
        ">60C#010001042400 275 !70C 5 <70C#0100FFFF3F 75 !70C 5 <70C#01410100E0 >60C#FE"
            + " <70C#FE0000000000",
        // A scan that only keeps, again and again, until the broadcast stops it.
        ">60C#010001001007 100 !70C >60C#FE <70C#FE0307000000 >60C#0300 <70C#0300FFFF3F >5FF#03"
            + " >60C#FE <70C#FE0007000000",
        // Only those with the label start again.
        ">60C#010000002007 >610#010000002008 20 >500#0407 14 <70C#0100FFFF3F !710 >500#0400 20"
            + " !70C",
        // One channel: once, for ever, and beyond its range.
        ">60C#02000320 105 !70C 5 <70C#0200FFFF3F 100 !70C >60C#02000030 12 <70C#0200FFFF3F"
            + " <70C#0200FFFF3F >60C#00 20 !70C",
        ">60C#02400020 12 <70C#0240FFFF7F",
        // The ring buffer wraps at 4096.
        ">60C#02000000 4111 >60C#00 >60C#FE <70C#FE0000060000 >60C#04FF0F <70C#0400FFFF3F"
      })
  void speaksAsItsManual(String steps) throws IOException {
    new Script(BENCH).play(steps);
  }

  @ParameterizedTest
  @CsvSource({
    "FFFF3F, 10 V",
    "000000, 0 V",
    "FFFFFF, -0.00000238419 V",
    "0000C0, -10 V",
    "460340, 10.002 V",
    "FFFF7F, invalid (over range)",
    "000080, invalid (under range)"
  })
  void theCodeTableDecodes(String code, String volts) throws IOException {
    assertContains(new Script(BENCH).decode(Frames.all("70C#0100" + code)), "voltage = " + volts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          print abs(adc.voltageOf(5)) > 10 V | true
          adc.record(0); wait 5 s; adc.stop(); print adc.recordedCount(), adc.recorded(4095) | 4096 10 V
          adc.record(0); wait 5 s; adc.record(1); wait 1 s; adc.stop(); print round(adc.recorded(0), 1 mV) | -0.5 V
          adc.record(0); wait 5 s; adc.record(0); wait 1 s; send adc.stopAll; wait 9 s; adc.stop(); print adc.recordedCount() | 990
          adc.record(0, time = ms10); wait 5 s; print adc.measure(0), adc.recordedCount() | 10 V 490
          send adc.startChannel(0, time = ms1, transmit = false); wait 9 s; adc.stop(); print adc.recordedCount() | 4096
          adc.record(0); wait 1 s; adc.stop(); print adc.recorded(1000) | position 1000 is not among 990 values
          adc.record(0); wait 1 s; adc.stop(); print adc.recorded(0, 2000) | has only 990 values, not 2000
          print adc.recorded(0) | not among 0 values
          """)
  void onlyWhatWasMeasuredIsReadBack(String body, String told, @TempDir Path folder)
      throws Exception {
    Lab lab = new Lab(folder);
    lab.write("lab.bench", "bench B { bus main 500 kbit/s\n" + BENCH + "}");
    Lab.Outcome outcome = lab.run(body);
    assertContains(outcome.test().log() + outcome.ending(), told);
  }

  @Test
  void aLostStartIsNoticedAndOtherIdentifiersOfTheAdcCountAsItsOwn(@TempDir Path folder)
      throws Exception {
    Lab lab = new Lab(folder);
    assertContains(
        lab.run("inject(adc, \"lose id=6F0 count=1\"); adc.record(1)").ending(),
        "the recording has not started");
    assertContains(
        lab.run("sendFrame(meter, 0x6F1, bytes(0xF9, 0xFF))").frames(), "6F1#F9FF", "6F0#F900");
  }
}
