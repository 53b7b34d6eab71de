package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.canbench.device.Bus;
import org.canbench.installation.Wiring;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.simulation.Fault;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.transport.Channel;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WoodwardTest {
  private static final String SITE =
      """
      bus plant 250 kbit/s
      bus profibus 1 Mbit/s
      node gen: EasYgen id 1 on plant
      node breaker: Ls5 id 11 on plant
      node gateway: Esepro id 126 on profibus
      simulate gateway on plant
      """;
  private static final String RUNNING =
      "gen.start(); gen.activePower = 100 kW; gen.useActivePower = true; wait 12 s; ";

  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    bench("");
  }

  private Path bench(String more) throws IOException {
    return lab.write("lab.bench", "bench Site {\n" + SITE + more + "\n}");
  }

  private Lab.Outcome plc(String body) throws Exception {
    return lab.run("gateway.addDevice(1, count = 90); gateway.addDevice(11); wait 2 s\n" + body);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gateway.writeRecord(1, 103, 2, 0x0001)    | 601#2BF7210101000000 581#60F7210100000000
          gateway.writeRecord(1, 103, 2, 0x0002)    | 601#2BF7210102000000
          gateway.writeRecord(1, 103, 2, 0x0010)    | 601#2BF7210110000000
          gateway.writeRecord(1, 122, 2, 3012)      | 601#2B0A2201C40B0000
          gateway.writeRecord(1, 107, 4, 1000)      | 601#23FB2101E8030000
          gateway.writeRecord(1, 108, 2, -710)      | 601#2BFC21013AFD0000
          gateway.writeRecord(1, 108, 2, 990)       | 601#2BFC2101DE030000
          gateway.writeRecord(11, 105, 2, 1)        | 60B#2BF9210101000000
          gateway.writeRecord(11, 156, 2, 1)        | 60B#2B2C220101000000
          gateway.writeRecord(11, 156, 2, 0)        | 60B#2B2C220100000000
          gateway.writeParameter(1, 10402, 2, 3)    | 601#2BA2480103000000
          gen.start()                               | 601#2BF7210101000000
          gen.activePower = 100 kW                  | 601#23FB2101E8030000
          gen.powerFactor = -0.71                   | 601#2BFC21013AFD0000
          gen.powerFactor = 0.99                    | 601#2BFC2101DE030000
          gen.frequency = 50.5 Hz                   | 601#2BFD2101BA130000
          gen.voltage = 410 V                       | 601#23FE21019A010000
          gen.resetAlarms()                         | 601#2BF7210110 601#2BF7210100 601#2BF7210110 601#2BF7210100
          """)
  void theManualsExamplesReachTheControl(String body, String frames) throws Exception {
    Lab.Outcome outcome = plc(body);
    assertEquals("", outcome.ending());
    assertContains(outcome.frames(), frames.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          print gateway.readMux(1, 0)                                    | 13 8B 00 00 00 01
          print gateway.exchange(1, 240, 1752), gateway.slotInput        | status = 244, parameter = 1752, value = 2000 F4 06 D8 00 00 07 D0
          print gateway.exchange(1, 240, 503).status                     | 242
          print gateway.exchange(1, 244, 1752, 3000).status              | 248
          gen.password = 4; print gateway.exchange(1, 244, 1752, 3000).status | 248
          gen.password = 3; print gateway.exchange(1, 244, 1752, 3000).status, gen.ratedPower | 240 300 kW
          print gateway.exchange(1, 241, 503, 1).status                  | 248
          print gateway.exchange(1, 240, 4711).status                    | 248
          gateway.addDevice(2, 9, 0x181); print gateway.exchange(2, 240, 503).status | 249
          gateway.addDevice(2, 9, 0x181); gateway.selectedSlot = 2; send gateway.request(240, 503); print gateway.response.status | 245
          gateway.addDevice(2); print gateway.exchange(2, 240, 503).status, gateway.exchange(2, 0).status | 255 255
          nmt stop gen; wait 6 s; print gateway.exchange(1, 0).status    | 255
          print gateway.exchange(1, 89).status, gateway.exchange(1, 90).status | 89 255
          print size(gateway.readRecord(1, 0, 240)), size(gateway.readRecord(1, 88, 240)) | 240 12
          breaker.setControlBit(16, true); print gateway.readRecord(11, 105, 2), breaker.parameter(541) | 80 00 1
          print gateway.transfer(dpRead, 3, 0, 6), gateway.transfer(dpWrite, 1, 5, 6), gateway.transfer(dpRead, 1, 103, 3) | invalidSlot invalidIndex invalidLength
          print gateway.transfer(dpWrite, 11, 103, 2, 0)                 | refusedByControl
          gen.password = 3; gen.publish(2, 432, 20 ms, 4103); gateway.addDevice(3, 1, 432, 30, 4103); print gateway.readMux(3, 0) | 10 07 00 00 00 00
          gateway.addDevice(3, 1, 0x181, 30, 4103); print gateway.exchange(3, 0).status | 255
          gen.password = 3; gen.publish(2, 433, 1 s, first = 1752, second = 509); gateway.addRpdo(3, 433); wait 1.1 s; print gateway.inputOf(3) | D0 07 00 00 88 13 00 00
          """)
  void thePlcSeesWhatChapterFiveSays(String body, String printed) throws Exception {
    Lab.Outcome outcome = plc(body);
    assertEquals(List.of(printed), outcome.test().log(), outcome.ending());
  }

  @Test
  void theThreeCurrentsAreMuxObjectsElevenToThirteen() throws Exception {
    // 100 kW at 400 V is 144.338 A, or 0x000233D2.
    assertEquals(
        List.of("00 00 33 D2 00 02 ".repeat(3).strip(), "144338"),
        plc(RUNNING
                + "print gateway.readRecord(1, 11, 18); print gateway.doubleWord(gateway.readMux(1,"
                + " 12), 2)")
            .test()
            .log());
  }

  @Test
  void figureFourThreeFillsTheImageFromByte256To399() throws Exception {
    assertEquals(
        List.of("144 4 13 8B 05 DC 00 01 03 E8 09 05 00 00"),
        lab.run(
                RUNNING
                    + """
                    sweep n from 0 to 3 step 1 {
                      gateway.addMuxObjects(2 * n + 1, 0x181 + n, 0, 5); gateway.addMuxObjects(2 * n + 2, 0x181 + n, 11)
                    }
                    let size = size(gateway.image)
                    gateway.addMuxObjects(1, 0x181, 0, 2)
                    print size, gateway.controls, gateway.inputOf(1)
                    """)
            .test()
            .log());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gateway.addMuxObjects(2, 0x181, 0, 39)             | bytes in the process image is 248
          sweep n from 2 to 8 step 1 { gateway.addDevice(n) } | controls is 9
          """)
  void aConfigurationBeyondTheLimitsIsFoundAndCarriesNoData(String body, String complaint)
      throws Exception {
    assertContains(plc(body + "; gateway.checkConfiguration()").ending(), complaint);
    assertContains(
        plc(body + "; print gateway.exchange(1, 0)").ending(), "within the gateway's limits");
  }

  @Test
  void anAlarmNeedsTwoEdgesOrItsId() throws Exception {
    bench(
        "simulate gen.alarm = 3012\n"
            + "bus meter 500 kbit/s\n"
            + "node adc: CanAdc40 address 1 on meter\n"
            + "wire gen.horn to adc.channel[0]");
    String state = "gen.start(); wait 8 s; print adc.measure(0) > 1 V, gen.page0.speed\n";
    assertEquals(
        List.of("true 0 rpm", "false 0 rpm", "false 1500 rpm"),
        lab.run(state + "gen.pulse(0x10); " + state + "gen.pulse(0x10); " + state).test().log());
    assertEquals(
        List.of("true 0 rpm", "false 1500 rpm"),
        lab.run("gen.resetAlarm(3013); " + state + "gen.resetAlarm(3012); " + state).test().log());
  }

  @Test
  void anEngineStartedThroughTheGatewayIsStoppedWhenTheTestFails() throws Exception {
    Lab.Outcome outcome = plc("gateway.writeRecord(1, 103, 2, 1); wait 8 s; fail \"stop\"");
    assertEquals(
        List.of(new SafeOutcome("gateway", SafeOutcome.State.CONFIRMED, "")),
        outcome.test().safeStates());
    assertContains(outcome.frames(), "181#008B13DC05", "601#2BF7210102", "581#4B7447010000");
  }

  @Test
  void checkFindsWhatChapterSixForbids() throws Exception {
    String eds =
        Files.readString(
            Checkout.root().resolve("bundles/org.canbench.instruments/devices/easygen.eds"));
    lab.write(
        "gen.dcf",
        eds.replace("DefaultValue=5003", "DefaultValue=5003\nParameterValue=5004")
            .replace("$NODEID+0x180", "0x1C0"));
    String site =
        SITE.replace("250 kbit/s", "125 kbit/s")
            .replace("id 1 on plant", "id 1 on plant config \"gen.dcf\"");
    assertContains(
        lab.problems(lab.write("site.bench", "bench Site {\n" + site + "}")),
        "site.bench:4:1: error: gen: the gateway needs another bit rate (it is 125 kbit/s, expected"
            + " 250 kbit/s)",
        "must be 384 + node ID (it is 448, expected 385)",
        "must send data protocol 5003 (it is 5004");
    assertEquals(
        "",
        lab.problems(
            lab.write(
                "site.bench",
                "bench Site {\n" + site.replace("simulate gateway on plant", "") + "}")));
    assertEquals("", lab.problems(bench("")));
    assertEquals(
        List.of("data protocol"),
        lab
            .run(
                "gen.password = 3; gen.protocol = 5004; gen.checkForGateway();"
                    + " breaker.checkForGateway()")
            .test()
            .failedChecks()
            .stream()
            .map(Measurement::name)
            .toList());
  }

  @Test
  void multiplexedFramesDecode() throws IOException {
    assertContains(
        new Script("node gen: EasYgen id 1 on main")
            .decode(
                Frames.all("181#013AFDFC08000000", "181#008B13DC0501F000", "181#2E01000200030000")),
        "page1: powerFactor = -0.71, wyeVoltage = 230 V",
        "page0: protocol = 5003, speed = 1500 rpm, mode = automatic",
        "page: mux = 46, word1 = 1, word2 = 2, word3 = 3");
  }

  /** A control that has two parameters which our EDS lacks: 3012, and 3013 with four bytes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          print gen.parameter(3012), gen.parameter(3012, signed = true) | 64826 -710
          gen.setParameter(3012, 990)         | 601#2BC42B01DE030000
          gen.setParameter(3013, -2)          | 601#23C52B01FEFFFFFF
          gen.setParameter(4000, 7, length = 1) | 601#2FA02F0107000000
          gen.setParameter(3012, 65536)       | does not fit the 2 bytes
          gen.setParameter(3012, 1.5)         | does not fit the 2 bytes
          print breaker.parameter(4711)       | 60B#40673201
          """)
  void aParameterIsReachedByAnyId(String body, String expected) throws Exception {
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              Wiring wiring = inner.open(bench, start, tap);
              Bus plant = bench.buses().get(0);
              Channel control = wiring.simulations().get(plant).bus(plant).connect();
              control.listen(
                  request -> {
                    if (request.id() == 0x601 && request.at(0) == 0x40) {
                      control.send(
                          Frames.parse(
                              request.at(1) == 0xC4
                                  ? "581#4BC42B013AFD0000"
                                  : "581#43C52B0100000000"));
                    }
                  });
              wiring.simulations().get(plant).inject(Fault.parse("silence node=gen"), time -> {});
              return wiring;
            });
    Lab.Outcome outcome = lab.run(body);
    assertContains(outcome.test().log() + outcome.ending() + outcome.frames(), expected);
  }

  @ParameterizedTest
  @CsvSource({"EasYgen1000, 4003", "EasYgen2000, 5101", "Dtsc200, 4701"})
  void theOtherControlsHaveTheProtocolsOfTableSixTwo(String device, int second) throws Exception {
    String line = "node other: " + device + " id 2 on plant\n";
    String body =
        "other.checkForGateway(); gateway.addDevice(2); print gateway.word(gateway.readMux(2, 0),"
            + " 0)";
    bench(line);
    assertEquals(Verdict.PASSED, lab.run(body).test().verdict());
    bench(line + "simulate other.protocol = " + second);
    TestResult result = lab.run(body).test();
    assertEquals(
        List.of(Verdict.PASSED, List.of("" + second)), List.of(result.verdict(), result.log()));
    bench(line + "simulate other.protocol = 5003");
    assertEquals(Verdict.FAILED, lab.run(body).test().verdict());
  }

  @ParameterizedTest
  @CsvSource({"3012, false, PASSED, 1", "3012, true, PASSED, 2", "2112, true, FAILED, 2"})
  void theExampleClearsOnlyItsAlarmAndLeavesNoSetPoint(
      int alarm, String restart, Verdict verdict, int starts) throws Exception {
    Path example = Checkout.root().resolve("examples/genset");
    lab.write(
        "site.bench", Files.readString(example.resolve("site.bench")).replace("3012", "" + alarm));
    Probe probe = new Probe(lab);
    Lab.Outcome outcome =
        lab.run(
            lab.write("genset.seq", Files.readString(example.resolve("genset.seq"))),
            Map.of("restart", restart),
            (trace, stop) -> {});
    assertEquals(verdict, outcome.test().verdict(), outcome.ending());
    assertEquals(starts, outcome.frames().lines().filter("601#2BF7210101000000"::equals).count());
    assertTrue(
        probe
            .afterwards(Duration.ofMillis(10), "601#40FB210100000000")
            .contains(Frames.parse("581#43FB210100000000")));
  }
}
