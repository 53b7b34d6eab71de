package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.dbc.Dbc;
import org.canbench.model.Address;
import org.canbench.testing.Checkout;
import org.canbench.testing.Decoding;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.Service;
import org.canbench.trace.format.write.TraceWriter;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
  private static final String REMAP =
      "605#2300180185010080 585#60001801. 605#2F001A0000. 585#60001A00. 605#23001A0110004160"
          + " 585#60001A01. 605#23001A0208006160 585#60001A02. 605#2F001A0002. 585#60001A00."
          + " 605#2300180199010000 585#60001801. ";
  private static final String BLOCK =
      "605#C600200009. 585#A40020007F. 605#0131323334353637 605#8238390000000000 585#A2027F. ";

  @TempDir Path folder;

  /**
   * A trailing dot pads a frame, and +N lets milliseconds pass. A bus of the example's bench has
   * its devices.
   */
  private Decoding decode(String bus, String script) throws IOException {
    Bench bench =
        bus.equals("can0")
            ? Bench.EMPTY
            : Lab.LANGUAGE.load(new Lab(folder).sequence("")).bench().orElseThrow();
    List<TraceRecord> records = new ArrayList<>();
    long millis = 0;
    for (String step : script.strip().split(" +")) {
      if (step.startsWith("+")) {
        millis += Long.parseLong(step);
      } else {
        records.add(
            new TraceRecord(
                Duration.ofMillis(millis++),
                bus,
                step.endsWith(".")
                    ? Frames.padded(step.replace(".", "")).get(0)
                    : Frames.parse(step),
                false));
      }
    }
    return Decoding.of(DecoderOptions.of(bench), records);
  }

  private String last(String bus, String script) throws IOException {
    List<DecodedFrame> frames = decode(bus, script).frames();
    TextBuffer line = new TextBuffer();
    frames.get(frames.size() - 1).appendLine(line);
    return line.toString().replaceFirst("^(\\S+\\s+){4}", "").strip();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          main | 610#235250015077563F 590#60525001. | SDO ripple: write frequency = 20 kHz, ok in 1.0 ms
          main | 581#4B01200064000000 581#4B212000510F0000 | SDO supply: read actualCurrent = 98.025 A, ok
          main | 581#4B222000FC080000 | SDO supply: read 0x2022:0 "Actual power" = 2300, ok
          main | 581#4B23200003000000 | SDO supply: read outputOn, voltageControl, ok
          main | 581#410810000D000000 581#00546F70436F6E20 581#1351756164726F00 | SDO supply: read deviceName = TopCon Quadro, ok
          main | 601#2B142000. 581#8014200002000106 | SDO supply: write command refused in 1.0 ms: the object is read-only (abort 0x06010002)
          main | 610#40231002. 590#6023100202. | SDO ripple: read status = failed, ok in 1.0 ms
          main | 081#0023032300000000 | EMCY supply: Gate drive A fault (code 0x2300, data 0x23)
          main | 090#004209740000 | EMCY ripple: FET module too hot (code 0x4200, data 0x74)
          main | 000#0100 | NMT start all nodes
          main | 000#8110 | NMT ripple: reset
          main | 581# | SDO supply: too short
          main | 610#2F001A0000. 590#60001A00. 610#23001A0120000620 590#60001A01. 610#2F001A0001. 590#60001A00. 190#0000CC42 | PDO ripple: TPDO1: inputVoltage = 102 V
          main | 7E5#0401 7E5#5E. 7E4#5E10. 7E5#1121 7E4#1100 621#235250015077563F | SDO ripple: write frequency = 20 kHz
          meter | 7F0#0241FFFF3F | Frame adc: sample: channel = 1, gainCode = 1, voltage = 1 V
          meter | 701#05 | ''
          can0 | 701#R1 701#85 | Heartbeat node 1: operational
          can0 | 080#07 | SYNC counter 7
          can0 | 100#002E9302D416 | TIME 2000-01-01 12:00:00
          can0 | 7E5#130002. | LSS set bit rate 500 kbit/s
          can0 | 7E5# | LSS empty
          can0 | 605#40181004. 585#43181004E9030000 | SDO node 5: read 0x1018:4 "Serial number" = 1001 (0x000003E9), ok in 1.0 ms
          can0 | 605#2100200008. 585#60002000. 605#00410A4344454647 585#20. 605#1D48. 585#30. | SDO node 5: write 0x2000:0 = "A CDEFGH", ok in 5.0 ms
          can0 | 605#A40020007F. 585#C200200009. 605#A3. 585#0131323334353637 605#A2007F. 585#0131323334353637 585#823839. 605#A2027F. 585#D5. 605#A1. | SDO node 5: read 0x2000:0 = "123456789", ok in 9.0 ms
          can0 | 285#0102 | PDO node 5: TPDO2
          """)
  void explains(String bus, String frames, String meaning) throws IOException {
    assertEquals(meaning.replace("12:00:00", "12:00"), last(bus, frames));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "605#C6002000. 585#A40020007F. 605#DD. 585#A1.",
        "605#A40020007F. 585#C6002000. 605#A3. 585#DD. 605#A1."
      })
  void aBlockTransferOfNoBytesNeedsNoSegment(String script) throws IOException {
    assertContains(last("can0", script), "0x2000:0", ", ok in");
  }

  @Test
  void aBlockDownloadHasTheCheckValueOfItsCrc() throws IOException {
    assertEquals(
        "SDO node 5: write 0x2000:0 = \"123456789\", ok in 6.0 ms",
        last("can0", BLOCK + "605#D5C331. 585#A1."));
  }

  @Test
  void aMappingSeenInTheTraceNamesLaterFramesButNotEarlierOnes() throws IOException {
    List<DecodedFrame> frames = decode("can0", "199#370203 " + REMAP + "199#370203").frames();
    assertEquals(
        List.of("node 25", "TPDO1"),
        List.of(frames.get(0).meaning.label().name(), frames.get(0).text()));
    assertEquals(
        "PDO node 5: TPDO1: 0x6041:0 = 567 (0x0237), 0x6061:0 = 3",
        last("can0", REMAP + "199#370203"));
  }

  static Stream<Arguments> faults() {
    String beats = "705#05 +99 705#05 +99 705#05 +99 ";
    return Stream.of(
        Arguments.of(beats + "705#05 000#8105 +900 705#00 +99 705#7F", ""),
        Arguments.of("0A3#1122334455667788 185#01 185#0102", ""),
        Arguments.of(beats + "+150 705#05", "3 lost-heartbeat"),
        Arguments.of(beats + "+500 080#", "3 lost-heartbeat"),
        Arguments.of(
            "705#R1 705#05 705#R1 705#05 705#R1 705#R1", "4 toggle-error 5 lost-heartbeat"),
        Arguments.of(beats + "705#00", "4 unexpected-boot-up"),
        Arguments.of("705#05 605#40001000. +2000 080#", "2 unanswered-sdo"),
        Arguments.of(
            "707#05 601#40001000. 602#40001000. 603#40001000. 604#40001000. 605#40001000."
                + " 606#40001000. 607#40001000. +2000 080#",
            "2 unanswered-sdo 3 unanswered-sdo 4 unanswered-sdo 5 unanswered-sdo 8 unanswered-sdo"),
        Arguments.of("605#40001000. 585#8000100000000206", "2 aborted-sdo"),
        Arguments.of("605#40081000. 585#4108100009. 605#60. 585#10.", "4 toggle-error"),
        Arguments.of(BLOCK + "605#D5C332.", "6 crc-error"),
        Arguments.of("705#05 085#104209. 085#104209. 085#00.", "2 emcy"),
        Arguments.of(REMAP + "199#370203 199#37 199#37", "14 pdo-length"),
        Arguments.of("605#40181004. 585#4318100401. 585#4318100402.", "3 duplicate-node-id"),
        Arguments.of("705#05 +29 705#05 +69 ".repeat(6), "9 duplicate-node-id"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void findingsLeadToTheirFrames(String script, String findings) throws IOException {
    assertEquals(
        findings,
        decode("can0", script).findings().stream()
            .map(finding -> finding.mark().number() + " " + finding.kind())
            .collect(Collectors.joining(" ")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "canopen-epos.pcapng",
        "canopen-pcan2.trc",
        "canopen-ixxat-minimon.trc",
        "canopen-openinverter-sdo.csv",
        "canopen-roboteq-candump-console.txt",
        "canopen-pmu905-console.txt"
      })
  void tsharkAgreesOnNodesServicesObjectsAndCodes(String name) throws IOException {
    List<DecodedFrame> frames = Traces.read(Checkout.corpus("traces/" + name)).frames();
    TraceWriter.save(
        folder.resolve("t.pcapng"),
        writer -> {
          for (DecodedFrame frame : frames) {
            writer.write(frame, 0);
          }
        });
    List<String> lines =
        Peers.tshark(
                folder.resolve("t.pcapng"),
                "canopen.function_code",
                "canopen.node_id",
                "canopen.sdo.main_idx",
                "canopen.sdo.sub_idx",
                "canopen.sdo.abort_code",
                "canopen.em.err_code")
            .lines()
            .toList();
    assertEquals(frames.size(), lines.size());
    int compared = 0;
    for (int i = 0; i < lines.size(); i++) {
      List<Long> theirs =
          Stream.of(lines.get(i).split("\t", -1))
              .map(cell -> cell.isEmpty() ? -1 : Long.decode(cell))
              .toList();
      DecodedFrame ours = frames.get(i);
      int function = theirs.get(0).intValue();
      Service service =
          function == 1
              ? Service.EMCY
              : function >= 3 && function <= 10
                  ? Service.PDO
                  : function == 11 || function == 12
                      ? Service.SDO
                      : function == 14 ? Service.HEARTBEAT : Service.UNKNOWN;
      if (theirs.get(1) > 0 && service != Service.UNKNOWN) {
        compared++;
        assertEquals(
            service + " " + theirs.get(1),
            ours.meaning.service() + " " + ours.meaning.label().number(),
            "frame " + ours.number);
        if (theirs.get(2) > 0 && !ours.meaning.subjects().isEmpty()) {
          assertEquals(
              new Address(theirs.get(2).intValue(), theirs.get(3).intValue()),
              ours.meaning.subjects().get(0).address(),
              "frame " + ours.number);
        }
        assertTrue(
            theirs.get(4) < 0 || ours.text().contains(String.format("0x%08X", theirs.get(4))),
            ours.text());
        assertTrue(
            theirs.get(5) <= 0 || ours.text().contains(String.format("code 0x%04X", theirs.get(5))),
            ours.text());
      }
    }
    assertTrue(compared > 10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cantools-motohawk.dbc | 1F0#C006E00000000000 | ExampleMessage: Temperature = 250.55 degK, AverageRadius = 3.2 m, Enable = Enabled
          cantools-foobar.dbc | 00012332#0000803F | Bar: Binary32 = 1
          cantools-foobar.dbc | 00012331#FF1F000000 | Fum: Fum = -1, Fam = Enabled
          cantools-issue_184_extended_mux_cascaded.dbc | 00000001#0201050600000000 | ext_MUX_cascaded: muxed_B_1 = 6, muxed_A_2_MUX_B = 1, MUX_A = 2
          cantools-issue_184_extended_mux_cascaded.dbc | 00000001#0101050600000000 | ext_MUX_cascaded: muxed_A_1 = 1, MUX_A = 1
          """)
  void dbcFilesDescribeOtherTraffic(String file, String frame, String meaning) throws IOException {
    DecoderOptions options =
        new DecoderOptions(
            Bench.EMPTY,
            Dbc.read(
                List.of(Checkout.corpus("dbc/" + file)),
                Optional.empty(),
                warning -> fail(warning.toString())),
            Map.of(),
            BusSettings.UNKNOWN);
    assertEquals(
        meaning,
        Decoding.of(
                options,
                List.of(new TraceRecord(Duration.ZERO, "can0", Frames.parse(frame), false)))
            .frames()
            .get(0)
            .text());
  }

  @Test
  void rawSignalsGoOnOnceTheMappingIsKnown() throws IOException {
    List<DecodedFrame> frames = decode("can0", "199#0100 " + REMAP + "199#4D0001").frames();
    DecodedFrame last = frames.get(frames.size() - 1);
    assertContains(
        last.meaning.readings().stream()
            .map(reading -> reading.name() + "=" + reading.textIn(last))
            .toList()
            .toString(),
        "node5.6041:0=77",
        "id199.word0=77");
  }

  /** Each step is a serial number and the node ID that LSS gives to that device. */
  @ParameterizedTest
  @CsvSource({
    "7:1 8:2,drive,node 2",
    "8:2 7:1,drive,node 2",
    "7:2,node 1,drive",
    "7:1 7:2,node 1,drive"
  })
  void lssMovesANameOnlyWithItsDevice(String steps, String first, String second)
      throws IOException {
    Bench bench =
        Lab.LANGUAGE
            .load(
                folder.resolve("one.bench"),
                "bench One { bus main 500 kbit/s; node drive: Ripple2550 id 1 on main }")
            .bench()
            .orElseThrow();
    List<Frame> frames = new ArrayList<>();
    for (String step : steps.split(" ")) {
      frames.addAll(
          Frames.padded(
              "7E5#430%c 7E4#44 7E5#110%c 7E4#1100 7E5#0400"
                  .formatted(step.charAt(0), step.charAt(2))
                  .split(" ")));
    }
    frames.addAll(List.of(Frames.parse("701#00"), Frames.parse("702#00")));
    assertEquals(
        List.of(first, second),
        Decoding.of(bench, "main", frames).frames().stream()
            .skip(frames.size() - 2)
            .map(frame -> frame.meaning.label().name())
            .toList());
  }
}
