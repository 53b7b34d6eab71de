package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Pmu905Test {
  private static final String BENCH = "node amp: Pmu905 id 3 on main serial 2100345\n";
  private static final String SELECT =
      ">7E5#4004. >7E5#418FD24101. >7E5#4264. >7E5#43790C20. <7E4#44. ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        // The basic configuration by PDO and by SDO; the status of the real capture.
        "1000 <280# <280# >200#0164008813000000 <183#000000000B400420 1000 !280",
        ">603#2190260107. <583#60902601. >603#0101640088130000 <583#20. 500 <183#000000000B400420",
        // Inhibit and cycle time.
        "600 >200#01. <183#000000000B400420 >200#00. 490 !183 10 <183#0000000009400020 9900 !183"
            + " 100 <183#0000000009400020",
        // Three channels, each with its own transfer.
        ">603#40402600. <583#4140260038. >503#40012001. <483#410120012C. >403#40232601."
            + " <383#4B232601. >603#61402600. <583#00000000000E.",
        ">603#2330260042314124 <583#60302600. 600 <183#0000000009400030 >603#2330260021423141 600"
            + " <183#0000000009400020 >603#233026005A655230 <583#60302600. >603#2330260000000001"
            + " <583#8030260030000906",
        // The examples of sections 3.3 and 3.4, and the 30 s.
        ">7E5#4C. !7E4 >000#8203. >7E5#4C. <7E4#50. 3000 !703 "
            + SELECT
            + ">7E5#5A. <7E4#5A04. >7E5#1105. <7E4#11. >7E5#1705. <7E4#17. >7E5#04. <705#00 29000"
            + " <705#7F >7E5#4C. !7E4 1000 >7E5#4C. <7E4#50.",
        // Its own heartbeat from another node.
        ">703#05 <000#8203 >7E5#4C. <7E4#50.",
        ">000#8203 >7E5#510000000080. !7E4 >100#002E9302D416 !083"
      })
  void speaksAsItsManual(String steps) throws IOException {
    new Script(BENCH).play(steps);
  }

  @Test
  void theStoredIdOutlastsAResetOfCommunication() throws IOException {
    Script script = new Script(BENCH);
    script.play(">000#8203 " + SELECT + ">7E5#1105. >7E5#04. >000#8205 3000 !705");
    script.reboot();
    script.play("2600 <705#05");
  }

  @Test
  void twoOnOneIdBothGiveItUp() throws IOException {
    new Script(BENCH + "node twin: Pmu905 id 4 on main\nsimulate twin id 3")
        .play("2600 <000#8203 5000 !703");
  }

  @Test
  void aFaultStaysUntilTheAmplifiersAreReset() throws IOException {
    new Script(BENCH + "simulate amp.faultBit = 39\nsimulate amp.faultTime = 1 s")
        .play("1100 <183#0000000089400020 >300#01. 1000 !183 >300#02. <183#0000000009400020");
  }

  @ParameterizedTest
  @CsvSource({"wait 1 s, 100", "amp.identifyTime = 5 s, 25", "nmt resetCommunication amp, 50"})
  void theLedIsLitForItsShareOfTheTime(String step, int percent, @TempDir Path folder)
      throws Exception {
    Lab lab = new Lab(folder);
    lab.extendBench(
        "bus rf 125 kbit/s\nnode amp: Pmu905 id 3 on rf\nwire amp.led to adc.channel[1]");
    assertEquals(
        List.of(percent + " %"),
        lab.run(
                step
                    + "\n"
                    + "adc.record(1); wait 2 s; adc.stop(); var sum = 0 V\n"
                    + "sweep n from 0 to 999 step 1 { sum = sum + adc.recorded(n, 1000) }\n"
                    + "print round(sum / 5000 V * 100 %, 1 %)")
            .test()
            .log()
            .subList(0, 1));
  }

  @Test
  void withoutLssTrafficForTenSecondsTheLedShowsNoMaster() throws IOException {
    new Script(BENCH + "node adc: CanAdc40 address 63 on main\nwire amp.led to adc.channel[0]")
        .play(
            ">7E5#4C. 9800 >6FC#02000020 12 <7FC#0200000020 1000 >6FC#02000020 12 <7FC#0200000000");
  }

  @Test
  void theCaptureOfARealAmplifierDecodes() throws IOException {
    assertContains(
        new Script(BENCH).decode(Frames.amplifierCapture()),
        "noConfiguration",
        "operational",
        "detectorInhibit = true, amplifierOn = true, rfInputFail = false, mute = true",
        "acOk1 = true",
        "dcOk1 = true",
        "sdMonitor = true",
        "supplyVoltage = 23.64 V",
        "rail12V = 12.113 V",
        "airInlet = 16.9 °C");
  }

  @ParameterizedTest
  @CsvSource({
    "Voltage, uint16, FF3F, 16.383 V",
    "Voltage, uint16, 6746, 16.39 V",
    "Voltage, uint16, FFBF, 1638.3 V",
    "Voltage, uint16, FDFF, 16381 V",
    "Voltage, uint16, FEFF, invalid (over range)",
    "Voltage, uint16, FFFF, invalid (no value)",
    "Current, uint16, FF7F, 163.83 A",
    "Power, uint16, A440, 16.4 W",
    "Power, uint16, FFBF, 163830 W",
    "Power, uint16, FDFF, 16381000 W",
    "Power, uint16, FFFF, invalid (no value)",
    "Temperature, int16, 0280, -3276.6 °C",
    "Temperature, int16, 0080, invalid (no value)",
    "CoarseTemperature, int8, 8200, -126 °C",
    "CoarseTemperature, int8, 8100, invalid (under range)",
    "CoarseTemperature, int8, 7F00, invalid (over range)",
    "Level, int16, FE7F, 327.66 dBm",
    "Level, int16, 0180, invalid (under range)",
    "Ratio, int16, 18FC, -10 dB",
    "Percentage, int16, 1027, 100 %",
    "Percentage, int16, 1127, invalid (over range)",
    "CoarsePercentage, int8, 9B00, invalid (under range)"
  })
  void everyNumberFormatOfChapterFourDecodes(
      String format, String storage, String bytes, String value, @TempDir Path folder)
      throws IOException {
    Path devices = Checkout.root().resolve("bundles/org.canbench.instruments/devices");
    Files.copy(devices.resolve("pmu905.eds"), folder.resolve("pmu905.eds"));
    Path probe =
        Files.writeString(
            folder.resolve("probe.device"),
            Files.readString(devices.resolve("pmu905.device"))
                .replace(
                    "  safe {",
                    "frame probe from device id 0x111 length 2 { field x = %s at 0 as %s }\nsafe {"
                        .formatted(storage, format)));
    assertEquals(
        "probe: x = " + value,
        new Script("import \"" + probe + "\"\n", BENCH).decode(Frames.all("111#" + bytes)));
  }

  @Test
  void theTypePlateIsWritableAndKeepsItsOtherBytes(@TempDir Path folder) throws Exception {
    Lab lab = new Lab(folder);
    lab.write("lab.bench", "bench B { bus main 125 kbit/s\n" + BENCH + "}");
    Lab.Outcome outcome =
        lab.run(
            "sdoWrite(amp, \"0x2001:1\", bytes(7"
                + ", 0".repeat(43)
                + "))\n"
                + """
                amp.writeTypePlate(1, 2, 3, 4, 5, "spare"); nmt reset amp; wait 1 s
                print amp.typePlate.serialNumber, amp.typePlate.name, amp.wholeTypePlate.head[0]
                print hex(sdoWriteAbort(amp, "0x2001:1", bytes(1)))
                """);
    assertEquals(List.of("4 spare 7", "0x6070010"), outcome.test().log(), outcome.ending());
  }
}
