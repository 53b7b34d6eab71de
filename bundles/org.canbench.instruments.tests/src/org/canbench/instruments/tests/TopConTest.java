package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopConTest {
  private static final String BENCH =
      "node supply: TopCon id 1 on main\n"
          + "part sink: Load\n"
          + "wire supply.output to sink.input\n"
          + "simulate supply.nominalVoltage = 100 V\n"
          + "simulate supply.nominalCurrent = 100 A\n";

  /** 50 V into 10 ohms. */
  private static final String RUNNING = ">601#2B102000D007 >601#2B1420000100 500 ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        ">601#40181001 <581#43181001C401. >601#40001201 <581#430012010106. >601#40021601"
            + " <581#4302160110001220 >601#23001A0110002020 <581#80001A0102000106",
        // Voltage, current and power regulation, and the internal resistance.
        RUNNING + ">601#40212000 <581#4B212000C8. >601#40232000 <581#4B23200003.",
        RUNNING
            + ">601#2B1120006400 100 >601#40202000 <581#4B202000E803. >601#40232000"
            + " <581#4B23200005.",
        RUNNING
            + ">601#2B1220000A00 100 >601#40202000 <581#4B2020002003. >601#40232000"
            + " <581#4B23200009.",
        RUNNING + ">601#2B132000A00F 100 >601#40202000 <581#4B2020001A07.",
        // Trips, their history, and the reset.
        RUNNING
            + ">601#2B3120006400 20 <081#0023032100000000 >601#2B1420000100 >601#40232000"
            + " <581#4B2320000080. >601#40031001 <581#4303100100232100 >601#2B1420000200 <081#."
            + " >601#2F03100000 >601#40031000 <581#4F031000.",
        // TPDO1 on request and at SYNC; the RPDOs.
        RUNNING + ">181#R8 !181 >000#0101 >181#R8 <181#D007C8003E000300",
        RUNNING + ">601#2F001802FC >000#0101 >181#R8 !181 >080# !181 >181#R8 <181#D007C8003E000300",
        RUNNING + ">601#2F00180202 >000#0101 >080# !181 >080# <181#D007C8003E000300",
        ">000#0101 100 !181 >201#9001 >501#0100 100 >181#R8 <181#9001280002000300",
        // Only the listed transmission types, and only the overvoltage level above 100 %.
        ">601#2F001802FE <581#8000180230000906 >601#2F001402FD <581#8000140230000906",
        ">601#2B3020003011 <581#60302000. >601#2B312000A10F <581#8031200031000906",
        ">601#2F00180200 <581#8000180230000906 >601#2F001802FF <581#8000180230000906 >000#0101"
            + " >201#A10F <081#008211.",
        // Only the starred objects are stored.
        RUNNING
            + ">601#2B1710006400 >601#2310100173617665 <581#60101001. >000#8101 >601#40102000"
            + " <581#4B102000D007. >601#40142000 <581#4B142000. >601#40171000 <581#4B171000.",
        ">601#2300210134120100 >601#2B0021020700 >601#2300210101000000 >601#40002102 <581#4B002102."
            + " >601#2300210134120100 >601#40002102 <581#4B00210207. >601#2300210100000001"
            + " <581#8000210130000906"
      })
  void speaksAsItsManual(String steps) throws IOException {
    new Script(BENCH).play(steps);
  }

  @Test
  void theHistoryKeepsSixteenErrors() throws IOException {
    Script script = new Script(BENCH);
    script.play(
        ">601#2B3020000100 >601#2B102000D007 "
            + ">601#2B1420000100 20 >601#2B1420000200 ".repeat(17)
            + ">601#40031000 <581#4F03100010. >601#40031010 <581#4303101000333000");
  }

  @Test
  void theFrontPanelWinsUntilTheNodeIsStarted() throws IOException {
    new Script(BENCH + "simulate supply.local = true")
        .play(
            ">601#2B102000D007 <581#60102000. >601#40102000 <581#4B102000. >000#0101"
                + " >601#2B102000D007 >601#40102000 <581#4B102000D007.");
  }

  @Test
  void theManualsGateDriveErrorIsSentAndExplained() throws IOException {
    Script script =
        new Script(
            BENCH
                + "simulate supply.faultCode = 0x2300\n"
                + "simulate supply.faultData = 0x23\n"
                + "simulate supply.faultTime = 1 s");
    assertEquals(Frames.all("081#00 23 03 23 00 00 00 00"), script.run(1100));
    assertContains(
        script.decode(
            Frames.padded(
                "081#00 23 03 23", "081#00 FF 81 2B", "081#00 FF 81 3B 01", "081#00 FF 81 FE 01")),
        "Gate drive A fault",
        "Error 2B ",
        "Error KB ",
        "Error XE ");
  }

  @Test
  void theWorkedReadingsDecode() throws IOException {
    assertContains(
        new Script(BENCH)
            .decode(
                Frames.padded(
                    "581#4B 00 20 00 90 01",
                    "581#4B 01 20 00 64",
                    "581#4B 02 20 00 10",
                    "181#9F 01 51 0F FC 08 01 00")),
        "volts = 41.5 V, amperes = 98.025 A, watts = 9.2 kW, on = true");
  }

  @Test
  void everyEmergencyOfChapterEightHasAText() throws IOException {
    Path manual = Checkout.corpus("").resolveSibling("manuals/003_3e43e4c49579888d.txt");
    Matcher rows =
        Pattern.compile(
                "Emergency Code"
                    + " 0x(\\p{XDigit}{4})|0x\\p{XDigit}{2}\\s+0x(\\p{XDigit}{10,12})\\s+(Error"
                    + " (\\w\\w) )?")
            .matcher(Files.readString(manual));
    Script script = new Script(BENCH);
    int code = 0;
    int count = 0;
    while (rows.find()) {
      if (rows.group(1) != null) {
        code = Integer.parseInt(rows.group(1), 16);
      } else if (code != 0) {
        Emergency emergency = new Emergency(code, 1, Long.parseLong(rows.group(2), 16));
        String text = script.decode(List.of(emergency.toFrame(new CobId(0x81), 8)));
        assertFalse(text.startsWith(emergency.meaning()), text);
        assertTrue(code != 0xFF00 || text.startsWith("Error " + rows.group(4)), text);
        count++;
      }
    }
    assertTrue(count > 500, count + " codes");
  }
}
