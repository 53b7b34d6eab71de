package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.canbench.bench.Bench;
import org.canbench.runner.SafeOutcome;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.FrameDecoder;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The language can describe the amplifier, the genset control and its gateway without Java. */
class ExpressivenessTest {
  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    lab.write(
        "lab.bench",
        """
        import "%1$s/amplifier.device"
        import "%1$s/genset.device"
        bench Site {
          bus rf 125 kbit/s
          bus plant 250 kbit/s
          node amp: Amplifier id 3 on rf
          node second: Amplifier id 4 on rf channel 2
          node gen: Genset id 1 on plant
          node plc: GatewayBuffer address 1 on plant
        }\
        """
            .formatted(Checkout.root().resolve("bundles/org.canbench.instruments.tests/fixtures")));
  }

  private List<String> decode(String bus, List<Frame> frames) throws IOException {
    FrameDecoder decoder =
        new FrameDecoder(Bench.of(Lab.LANGUAGE.load(lab.sequence("")).bench().orElseThrow()));
    return frames.stream()
        .map(frame -> decoder.decode(new TraceRecord(Duration.ZERO, bus, frame, false)).text())
        .toList();
  }

  @Test
  void aBroadcastCountsAsAChangeToAllWhoHearIt() throws Exception {
    assertEquals(
        List.of(
            new SafeOutcome("second", SafeOutcome.State.NOT_READ_BACK, ""),
            new SafeOutcome("amp", SafeOutcome.State.NOT_READ_BACK, "")),
        lab.run("send amp.configureAll(true, 1 V, 50 %)").test().safeStates());
  }

  @Test
  void theCaptureOfARealAmplifierDecodes() throws IOException {
    assertContains(
        String.join("\n", decode("rf", Frames.amplifierCapture())),
        "noBasicConfiguration",
        "operational",
        "status: amplifierOn = true, rfInFail = false, mute = true, acOk1 = true, biasFail = 0",
        "read measured",
        "supplyVoltage = 23.64 V, airInlet = 16.9 °C");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rf | 583#4B 23 26 01 00 80 00 00 | coupling = invalid (no value)
          rf | 583#4B 23 26 01 18 FC 00 00 | coupling = -10 dB
          plant | 181#01 3A FD FC 08 00 00 00 | page1: powerFactor = -0.71, wyeVoltage = 230 V
          plant | 181#00 8B 13 DC 05 01 F0 00 | page0: protocol = 5003, speed = 1500 rpm, mode = automatic
          plant | 181#2E 01 00 02 00 03 00 00 | page: mux = 46, word1 = 1, word2 = 2, word3 = 3
          plant | 081#00 FF 81 3B 01 00 00 00 | Fault 0x13B (code 0xFF00, data 0x13B)
          """)
  void fieldsDecode(String bus, String frame, String text) throws IOException {
    assertEquals(List.of(text), decode(bus, Frames.all(frame)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          send amp.configuration(true, 100 mV, 50 %) | 603#2190260107000000 603#0101640088130000
          send amp.configureAll(true, 100 mV, 50 %) | 200#0164008813000000
          second.adjustBias() | 504#2330260042314124 484#6030260000000000
          wait 9 s | 7E5#4C00000000000000 7E5#4C00000000000000 7E5#4C00000000000000
          gen.start() | 601#2BF7210101000000
          gen.activePower = 100 kW | 601#23FB2101E8030000
          gen.powerFactor = -0.71 | 601#2BFC21013AFD0000
          gen.powerFactor = 0.99 | 601#2BFC2101DE030000
          gen.setParameter(10402, 3) | 601#2BA2480103000000
          gen.start(); gen.acknowledge = true | 601#2BF7210111000000
          gen.resetAlarms() | 601#2BF7210110 601#2BF7210100 601#2BF7210110 601#2BF7210100
          send plc.writeParameter(1752, 2000) | 001#F406D8000007D0
          """)
  void commandsEncode(String body, String frames) throws Exception {
    assertContains(lab.run(body).frames(), frames.split(" "));
  }
}
