package org.canbench.trace.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.canbench.bench.Bench;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.FrameDecoder;
import org.canbench.trace.Meaning;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameDecoderTest {
  @TempDir Path folder;

  private String decode(String bus, String frames) throws IOException {
    Lab lab = new Lab(folder);
    FrameDecoder decoder =
        new FrameDecoder(Bench.of(Lab.LANGUAGE.load(lab.sequence("")).bench().orElseThrow()));
    Meaning last =
        Frames.all(frames.split(" ")).stream()
            .map(frame -> decoder.decode(new TraceRecord(Duration.ZERO, bus, frame, false)))
            .reduce((earlier, later) -> later)
            .orElseThrow();
    return (last.node() + " " + last.service() + " " + last.text()).strip();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          main | 610#235250015077563F | ripple SDO write frequency = 20 kHz
          main | 581#4B01200064000000 581#4B212000510F0000 | supply SDO actualCurrent = 98.025 A
          main | 581#4B02200010000000 581#4B222000FC080000 | supply SDO actualPower = 9.2 kW
          main | 581#4B222000FC080000 | supply SDO 0x2022:0 "Actual power" = 2300
          main | 581#4B23200003000000 | supply SDO outputOn, voltageControl
          main | 581#410810000D000000 581#00546F70436F6E20 581#1351756164726F00 | supply SDO deviceName = TopCon Quadro
          main | 581#8014200002000106 | supply SDO refused command: the object is read-only (abort 0x06010002)
          main | 081#0023032300000000 | supply EMCY Gate drive A fault (code 0x2300, data 0x23)
          main | 090#004209740000 | ripple EMCY FET module too hot (code 0x4200, data 0x74)
          main | 000#0100 | NMT start all nodes
          main | 581# | supply SDO too short
          meter | 7F0#02000000C0 | adc Frame sample: channel = 0, gainCode = 0, voltage = -10 V
          meter | 7F0#0241FFFF3F | adc Frame sample: channel = 1, gainCode = 1, voltage = 1 V
          meter | 701#05 | ''
          """)
  void explains(String bus, String frames, String meaning) throws IOException {
    assertEquals(meaning, decode(bus, frames));
  }

  @Test
  void writesCandumpLines() {
    assertEquals(
        "(12.000345) main 0000007B#R2",
        new TraceRecord(Duration.ofSeconds(12, 345_999), "main", Frame.remote(123, true, 2), true)
            .toCandump());
  }
}
