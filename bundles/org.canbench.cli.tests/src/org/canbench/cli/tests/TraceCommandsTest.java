package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.testing.ServedBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceCommandsTest {
  @TempDir Path folder;

  private String trace(String lines) throws IOException {
    return Files.writeString(folder.resolve("bus.log"), lines).toString();
  }

  private String run(String example) {
    Cli.run(
        "run",
        Checkout.root().resolve("examples/" + example).toString(),
        "--out",
        folder.toString());
    return folder.resolve("trace.log").toString();
  }

  @Test
  void infoCountsAndShowsWhatItSkipped() throws IOException {
    Command info =
        Cli.run(
            "trace",
            "info",
            trace("(1.0) can0 123#11\noops\n(3.5) can0 123#11\n(4.0) can0 20000040#00"),
            "--json");
    assertContains(
        info.out(),
        "\"format\": \"candump-log\"",
        "\"frames\": 2",
        "\"errorFrames\": 1",
        "\"duplicates\": 0",
        "\"skippedLines\": 1",
        "\"durationSeconds\": 2.500000");
    assertContains(info.err(), "bus.log:2: warning: skipped");
    assertEquals(
        List.of(0, 2, 2),
        List.of(
            info.status(),
            Cli.run("trace", "info", Cli.EXAMPLE + "/lab.bench").status(),
            Cli.run("trace", "info", Cli.EXAMPLE).status()));
  }

  @Test
  void aRunsTraceDecodesFiltersAndGivesSignals() {
    String log = run("ripple-sweep");
    String bench = Cli.EXAMPLE + "/lab.bench";
    List<String> lines =
        Cli.run("trace", "decode", log, "--bench", bench, "--filter", "ripple.frequency>24000Hz")
            .out()
            .lines()
            .toList();
    assertEquals(1, lines.size());
    assertContains(lines.get(0), "ripple: write frequency = 25 kHz, ok in 0.");
    assertContains(
        Cli.run("trace", "signals", log, "--bench", bench).out(),
        "adc.sample.voltage",
        "supply.actualVoltage");
    assertContains(
        Cli.run("trace", "signals", log, "--bench", bench, "--signal", "supply.voltage").out(),
        "time_s,value,unit,signal\n",
        ",50,V,supply.voltage\n");
    assertContains(Cli.run("trace", "analyze", log, "--bench", bench).out(), "No findings.", "710");
    assertContains(
        Cli.run("trace", "decode", log, "--filter", "nod=5").err(), "no frame has the signal nod");
  }

  @Test
  void aUsersOwnDevicesDecode() {
    assertContains(
        Cli.run(
                "trace",
                "decode",
                run("own-device"),
                "--bench",
                Checkout.root().resolve("examples/own-device/axis.bench").toString())
            .out(),
        "sensor: reading: temperature = 23.5 °C, supplyOk = true",
        "drive: write speed = 1200 rpm, ok");
  }

  @Test
  void analyzeFindsBurstsAndPeaksAndMeasuresJitter() throws IOException {
    String log =
        trace(
            "(1.00) c 123#\n(1.01) c 123#\n(1.04) c 123#\n"
                + "(2.0) c 20000080#00\n".repeat(5)
                + "(3.0) c 124#1122334455667788\n".repeat(100)
                + "(4.0) c 125#");
    Command analysis = Cli.run("trace", "analyze", log, "--bitrate", "125k", "--strict");
    assertContains(
        analysis.out().replaceAll(" +", " "),
        "frame 4 at 2.000000 on c: error-burst: 5 error frames",
        "frame 9 at 3.000000 on c: bus-load: at least 89 %",
        "c 123 3 20.000 10.000");
    assertEquals(1, analysis.status());
  }

  @Test
  void convertNeverTouchesItsSourceOrLeavesHalfAFile() throws IOException {
    String log = trace("(1.0) can0 123#11\n(2.0) can0 124#22\n");
    assertEquals(
        0, Cli.run("trace", "convert", log, folder + "/a.asc", "--filter", "id=124").status());
    assertEquals(2, Cli.run("trace", "convert", log, folder + "/a.asc", "--filter", "(").status());
    assertContains(Cli.run("trace", "decode", folder + "/a.asc").out(), "1 2.000000 1 124#22");
    assertEquals(
        List.of(2, 2),
        List.of(
            Cli.run("trace", "convert", log, log).status(),
            Cli.run("trace", "convert", log, folder + "/a.xls").status()));
  }

  @Test
  void replaySendsTheFirstChannelInOrder() throws Exception {
    try (ServedBus served = ServedBus.empty();
        LiveBus witness = served.connect()) {
      Command replay =
          Cli.run(
              "trace",
              "replay",
              trace("(1.0) a 123#11\n(1.1) b 124#\n(1.2) a 125##0\n(2.0) a 126#22"),
              "--bus",
              served.uri(),
              "--speed",
              "100");
      assertContains(replay.err(), "Sent 2 frames; left out 1 error", "left out 1 of channels");
      witness.await(() -> witness.received.size() == 2);
      assertEquals(Frames.all("123#11", "126#22"), witness.received);
    }
  }

  @Test
  void configRecoversWhatAMasterWroteForAnotherDevice() throws IOException {
    Path eds =
        Files.copy(Checkout.corpus("eds/technosoft-cia402_slave.eds"), folder.resolve("drive.eds"));
    StringBuilder log = new StringBuilder();
    for (String write :
        List.of(
            "2B17100032000000",
            "2217100064000000",
            "2301180185020080",
            "2F011A0000000000",
            "23011A0110004160",
            "2F011A0001000000",
            "2301180185020000",
            "2B4060000F000000",
            "2310100173617665",
            "2BFF5F0001000000")) {
      log.append(
          "(1.0) can0 605#%s\n(1.0) can0 585#60%s00000000\n"
              .formatted(write, write.substring(2, 8)));
    }
    log.append("(2.0) can0 605#2B0C1000E8030000\n(2.0) can0 585#800C100022000008\n");
    log.append("(3.0) can0 606#2B17100001000000\n(3.0) can0 586#6017100000000000\n");
    String dcf = folder.resolve("plc.dcf").toString();
    String[] command = {
      "trace", "config", trace(log.toString()), "--node", "5", "--eds", eds.toString(), "--out", dcf
    };
    Command recovered = Cli.run(command);
    assertContains(recovered.out(), "Recovered 4 values of node 5");
    assertContains(
        recovered.err(),
        "0x100C:0 is left out: the node refused",
        "0x1010:1 is left out",
        "0x5FFF:0 is left out",
        "switch an output: 0x6040:0",
        "several values");
    assertContains(Cli.run(command).err(), "exists already");
    Path bench =
        Files.writeString(
            folder.resolve("a.bench"),
            "bench A { bus main 500 kbit/s; node spare: \"drive.eds\" id 5 on main config"
                + " \"plc.dcf\" }");
    Command applied = Cli.run("config", "apply", bench.toString(), "--yes");
    assertEquals(0, applied.status(), applied::err);
    assertContains(applied.out() + applied.err(), "0x1017:0", "100", "TPDO2");
  }

  @Test
  void aRecoveredConfigurationHasNoTargetAndNamesTheWritesWithoutAnAnswer() throws IOException {
    String log =
        trace(
            """
            (1.0) can0 605#2B17100064000000
            (1.1) can0 585#6017100000000000
            (1.2) can0 605#2B716000F4010000
            (1.3) can0 585#6071600000000000
            (1.4) can0 605#2B171000C8000000
            """);
    String eds = Checkout.root().resolve("examples/drive/servo.eds").toString();
    Path dcf = folder.resolve("plc.dcf");
    Command recovered =
        Cli.run("trace", "config", log, "--node", "5", "--eds", eds, "--out", dcf.toString());
    assertContains(
        recovered.err(), "the last write of 0x1017:0 does not count", "switch an output: 0x6071:0");
    assertEquals(
        List.of("ParameterValue=100"),
        Files.readAllLines(dcf).stream()
            .filter(line -> line.startsWith("ParameterValue"))
            .toList());
  }

  @Test
  void aFilterTakesValuesByTheNamesThatTheLinesShow() throws IOException {
    Path dbc =
        Files.writeString(
            folder.resolve("car.dbc"),
            """
            BO_ 1776 Box: 1 ECU
             SG_ Gear : 0|3@1+ (2,1) [0|15] "" ECU
            VAL_ 1776 Gear 1 "Low range" 6 "Reverse" 7 "Reverse";
            """);
    String log =
        trace(
            """
            (1.0) main 6F0#01
            (2.0) main 6F0#06
            (3.0) main 6F0#07
            (4.0) main 312#00EB01
            (5.0) main 312#00EB00
            (6.0) main 605#2F60600003000000
            (6.1) main 585#6060600000000000
            """);
    String bench = Checkout.root().resolve("examples/own-device/axis.bench").toString();
    Function<String, String> passed =
        filter -> {
          Command decoded =
              Cli.run(
                  "trace",
                  "decode",
                  log,
                  "--dbc",
                  dbc.toString(),
                  "--bench",
                  bench,
                  "--filter",
                  filter);
          return (decoded.out().replaceAll(" .*\\R", " ") + decoded.err()).strip();
        };
    assertEquals("2 3", passed.apply("Gear=reverse"));
    assertEquals("1", passed.apply("Gear!=Reverse"));
    assertEquals("1 7", passed.apply("Gear=LowRange or mode=velocity"));
    assertEquals("5", passed.apply("reading.supplyOk=false"));
    assertContains(passed.apply("Gear=Revers"), "no value named 'Revers'; did you mean 'Reverse'?");
  }
}
