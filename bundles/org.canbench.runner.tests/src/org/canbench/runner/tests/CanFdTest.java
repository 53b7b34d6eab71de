package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusTap;
import org.canbench.installation.Connector;
import org.canbench.installation.live.BusMeter;
import org.canbench.installation.live.HandChanges;
import org.canbench.installation.live.Transmission;
import org.canbench.installation.live.TransmitEntry;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CAN FD in benches, descriptions, DBC files and sequences. */
class CanFdTest {
  private static final String DEVICE =
      """
      device Pack {
        frame Cells from device id 0x200 length 64 fd {
          field page = uint8 at 9 is 2
          field last = uint16 at 62 in mV
        }
        frame Limit to device extended id 0x300 length 12 fd noBrs {
          field current = int16 at 10 in A
        }
        frame Wake to device id 0x301 length 1 { field on = uint8 at 0 }
      }
      """;
  private static final String DBC =
      """
      VERSION ""
      BO_ 256 Long: 10 Ecu
       SG_ Tail : 64|16@1+ (0.5,0) [0|1000] "V" Ecu
       SG_ Wide : 4|64@1+ (1,0) [0|0] "" Ecu
      BO_ 257 Short: 1 Ecu
       SG_ Mode : 0|8@1+ (1,0) [0|255] "" Ecu
      BO_ 258 Old: 1 Ecu
       SG_ Key : 0|8@1+ (1,0) [0|255] "" Ecu
      BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN","StandardCAN_FD";
      BA_DEF_ BO_ "CANFD_BRS" ENUM "0","1";
      BA_DEF_DEF_ "VFrameFormat" "StandardCAN";
      BA_DEF_DEF_ "CANFD_BRS" "1";
      BA_ "VFrameFormat" BO_ 257 2;
      BA_ "CANFD_BRS" BO_ 257 0;
      """;
  private static final String FD = "500 kbit/s data 2 Mbit/s";
  private static final String PACK = "node pack: Pack address 0 on main";
  private static final String ECU = "node ecu: \"ecu.dbc\" on main";

  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    lab.write("pack.device", DEVICE);
    lab.write("ecu.dbc", DBC);
  }

  private Path bench(String rates, String lines) throws IOException {
    return lab.write(
        "lab.bench",
        "import \"pack.device\"\nbench B {\nbus main " + rates + "\n" + lines + "\n}\n");
  }

  @Test
  void describedFramesTravelInTheirFormatAndAreReadToTheLastByte() throws Exception {
    bench(FD, PACK + "\nsimulate pack.Cells(last = 3.7 V) every 10 ms");
    Lab.Outcome outcome =
        lab.run(
            "send pack.Limit(current = -2 A); send pack.Wake(on = 1); sendFdFrame(main, 0x123,"
                + " bytes(1, 2))\n"
                + "print (receive pack.Cells timeout 1 s).last, size(receive rawFrame(main, 0x200)"
                + " timeout 1 s)");
    assertEquals(List.of("3700 mV 64"), outcome.test().log(), outcome.ending());
    assertEquals(
        Frames.all("00000300##0" + "00".repeat(10) + "FEFF", "301#01", "123##10102"),
        outcome.sent());
    assertContains(outcome.frames(), "200##1" + "00".repeat(9) + "02" + "00".repeat(52) + "740E");
  }

  @Test
  void aDbcMessageIsAnFdFrameByItsAttributeOrItsLength() throws Exception {
    assertContains(lab.problems(bench(FD, ECU)), "Long.Wide, which is spread over nine bytes");
    assertEquals(
        Frames.all("100##1" + "00".repeat(8) + "C8000000", "101##007", "102#01"),
        lab.run("send ecu.Long(Tail = 100 V); send ecu.Short(Mode = 7); send ecu.Old(Key = 1)")
            .sent());
  }

  @Test
  void onAClassicBusADbcFileKeepsItsClassicFrames() throws Exception {
    assertContains(
        lab.problems(bench("500 kbit/s", ECU)),
        "Long, which has more than 8 bytes and needs a bus with a data bit rate",
        "these CAN FD messages are sent as classic frames: Short");
    assertEquals(Frames.all("101#07"), lab.run("send ecu.Short(Mode = 7)").sent());
  }

  @Test
  void theTransmitListSendsFdFramesAndTheLoadCountsThem() throws Exception {
    Bench bench = Lab.LANGUAGE.load(bench(FD, PACK)).bench().orElseThrow();
    Bus bus = bench.buses().get(0);
    BusMeter meter = new BusMeter(bus);
    List<Frame> sent = new ArrayList<>();
    BusTap tap =
        new BusTap() {
          @Override
          public void frame(TraceRecord record) {
            sent.add(record.frame());
            meter.add(record.frame());
          }
        };
    try (Connection connection = Connector.simulated(Map.of()).connect(bench, Duration.ZERO, tap)) {
      for (String line :
          List.of("pack.Limit(current = 1 A)", "main 555##1" + "55".repeat(64) + " every 1 ms")) {
        Transmission sending = new Transmission(TransmitEntry.parse(line));
        connection
            .loop()
            .start(
                () ->
                    sending.run(
                        connection,
                        any -> Optional.empty(),
                        new HandChanges(),
                        () -> sent.size() > 1000));
      }
      connection.loop().runFor(Duration.ofSeconds(1));
    }
    assertEquals(
        Frames.all("00000300##0" + "00".repeat(10) + "0100", "555##1" + "55".repeat(64)),
        sent.stream().distinct().toList());
    meter.advanceTo(Duration.ofSeconds(1));
    // Each takes 29 bits at 500 kbit/s and 550 at 2 Mbit/s.
    assertEquals(33.3, meter.percent(), 0.1);
  }

  @Test
  void aCanopenNodeTakesNoFdFrameForARequest() throws Exception {
    lab.write("lab.bench", "bench B {\nbus main " + FD + "\nnode supply: TopCon id 1 on main\n}");
    Lab.Outcome outcome =
        lab.run(
            "sendFdFrame(main, 0x601, bytes(0x40, 0, 0x10, 0, 0, 0, 0, 0))\n"
                + "expect silence { receive rawFrame(main, 0x581) timeout 50 ms }");
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          500 kbit/s | | if now() > 1 s { sendFdFrame(main, 1, bytes(1)) } | test.seq:3:18: error: the bus main has no data bit rate
          500 kbit/s | node pack: Pack address 0 on main | wait 1 s | pack has the CAN FD frame Cells, so its bus needs a data bit rate
          1 Mbit/s data 2 Mbit/s | | sendFdFrame(main, 1, bytes(1, 2, 3, 4, 5, 6, 7, 8, 9)) | fill these 9 up to 12
          1 Mbit/s data 2 Mbit/s | | sendFrame(main, 1, bytes(1, 2, 3, 4, 5, 6, 7, 8, 9)) | sendFdFrame takes up to 64
          1 Mbit/s data 500 kbit/s | | wait 1 s | is below the bit rate
          1 Mbit/s data 2 V | | wait 1 s | 'data'
          1 Mbit/s sample 20 % | | wait 1 s | a sample point lies between 50 % and 95 %
          1 Mbit/s data 2 Mbit/s sample 80 V | | wait 1 s | is no sample point
          """)
  void whatCannotBeSentIsRefusedBeforeTheRun(String rates, String node, String body, String cause)
      throws IOException {
    bench(rates, Objects.toString(node, ""));
    assertContains(assertThrows(BadInputException.class, () -> lab.run(body)).getMessage(), cause);
  }
}
