package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Instruments in runs, reports and traces, and served to other programs. */
class ScpiRunTest {
  private static final Path EXAMPLE = Checkout.root().resolve("examples/ripple-scope");

  @TempDir Path folder;

  private Command run(Path sequences, String... more) {
    return Cli.run(
        Stream.concat(
                Stream.of("run", sequences.toString(), "--out", folder.resolve("out").toString()),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private String result(String name) throws IOException {
    return Files.readString(folder.resolve("out").resolve(name));
  }

  private Path bench() throws IOException {
    return Files.writeString(
        folder.resolve("lab.bench"),
        """
        bench B {
          bus main 500 kbit/s
          node topcon: TopCon id 1 on main
          instrument supply: PowerSupply
          instrument meter: Multimeter
          instrument scope: Oscilloscope
          wire supply.output to meter.input
          wire supply.output to scope.channel1
        }
        """);
  }

  private Path sequence(String body) throws IOException {
    return Files.writeString(
        folder.resolve("a.seq"), "import \"lab.bench\"\ntest \"t\" {\n" + body + "\n}\n");
  }

  /** The fields of each row of results.csv with this check. */
  private List<Map<String, String>> rowsOf(String check) throws IOException {
    List<String[]> lines =
        result("results.csv")
            .replace("\uFEFF", "")
            .lines()
            .map(line -> line.split(",", -1))
            .toList();
    return lines.stream()
        .map(
            line ->
                IntStream.range(0, line.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> line[i])))
        .filter(row -> row.get("check").equals(check))
        .toList();
  }

  @Test
  void theExampleMeasuresTheRejectionAgainstItsLimitLine() throws IOException {
    Command run = run(EXAMPLE);
    assertEquals(0, run.status(), run.out() + run.err());
    List<Map<String, String>> rows = rowsOf("rejection");
    assertEquals(15, rows.size());
    // The regulator divides by 1 + loop gain, the voltages by 48 V / 5 V, and the filter by its
    // damping.
    for (int i : List.of(0, 9, 14)) {
      double ratio = Math.pow(25, i / 14.0) / 8;
      double expected = 20 * Math.log10(26 * 48 / 5.0 * Math.hypot(1 - ratio * ratio, ratio / 5));
      assertEquals(expected, Double.parseDouble(rows.get(i).get("value")), 0.5);
    }
    assertEquals(42, Double.parseDouble(rows.get(0).get("low")), 0.01);
    assertEquals(49.79, Double.parseDouble(rows.get(14).get("low")), 0.01);
    assertContains(
        result("report.html"),
        "Canbench,Simulated Oscilloscope,scope,1.0",
        "Plot of output at the worst point",
        "Plot of rejection");
  }

  @Test
  void theExampleFailsAConverterWhoseFilterRings() throws IOException {
    Files.copy(EXAMPLE.resolve("ripple-scope.seq"), folder.resolve("a.seq"));
    Files.writeString(
        folder.resolve("lab.bench"),
        Files.readString(EXAMPLE.resolve("lab.bench")).replace("quality = 5", "quality = 20"));
    assertEquals(1, run(folder).status());
    List<Map<String, String>> rows = rowsOf("rejection");
    assertEquals(
        List.of(9),
        IntStream.range(0, rows.size())
            .filter(
                i ->
                    Double.parseDouble(rows.get(i).get("value"))
                        < Double.parseDouble(rows.get(i).get("low")))
            .boxed()
            .toList());
  }

  @Test
  void messagesStandAmongTheFramesInTimeOrder() throws IOException {
    bench();
    assertEquals(
        0,
        run(sequence(
                "let a = topcon.actualVoltage\n"
                    + "let b = meter.voltage\n"
                    + "check topcon.actualVoltage == a + b"))
            .status());
    assertTrue(
        result("trace.log")
            .lines()
            .allMatch(
                line -> line.matches("\\(\\d+\\.\\d{6}\\) main \\p{XDigit}{3}#\\p{XDigit}*")));
    String log = folder.resolve("out/trace.log").toString();
    List<String> lines = Cli.run("trace", "decode", log).out().lines().toList();
    List<Double> times = lines.stream().map(line -> Double.valueOf(line.split(" ")[1])).toList();
    assertEquals(times.stream().sorted().toList(), times);
    assertContains(
        lines.stream()
            .map(line -> line.replaceFirst(".*(SDO).*|.*SCPI (.*)", "$1$2"))
            .collect(Collectors.joining("|")),
        "SDO|meter: > MEAS:VOLT:DC?|meter: < +0.00000000E+00|SDO");
    assertEquals(
        2,
        Cli.run("trace", "decode", log, "--filter", "scpi node=meter dir=tx")
            .out()
            .lines()
            .count());

    Files.writeString(
        folder.resolve("out/trace.scpi"), "\uFEFF(0.5) a > X?\r\nnonsense\r(0.6) a < 1");
    Command damaged = Cli.run("trace", "decode", log, "--filter", "scpi");
    assertEquals(2, damaged.out().lines().count());
    assertContains(damaged.err(), "trace.scpi:2");

    run(Checkout.root().resolve("examples/own-device"));
    assertFalse(Files.exists(folder.resolve("out/trace.scpi")));
  }

  @Test
  void aRunAndSafeReachServedInstruments() throws IOException {
    String bench = bench().toString();
    try (Sim sim = new Sim(bench)) {
      String supply = sim.instrument("supply");
      String[] buses = {
        "--bus",
        "supply=" + supply,
        "--bus",
        "meter=" + sim.instrument("meter"),
        "--bus",
        "sim:" + bench
      };
      Command run =
          run(sequence("supply.voltage = 7 V\nsupply.start()\ncheck meter.voltage == 7 V"), buses);
      assertEquals(0, run.status(), run.out() + run.err());
      assertContains(run.out(), "Partly simulated run on supply=tcp://");
      assertContains(
          result("results.json"), "\"meter\": \"Canbench,Simulated Multimeter,meter,1.0\"");
      assertEquals("0\n", Cli.run("scpi", supply, "OUTP?").out());

      assertEquals("1\n", Cli.run("scpi", supply, "OUTP ON;OUTP?").out());
      Command safe =
          Cli.run(
              Stream.concat(Stream.of("safe", bench, "--node", "supply"), Stream.of(buses))
                  .toArray(String[]::new));
      assertEquals(0, safe.status(), safe.out() + safe.err());
      assertEquals("0\n", Cli.run("scpi", supply, "OUTP?").out());
    }
  }

  private static String portOf(String uri) {
    return uri.replaceFirst(".*:", "");
  }

  @Test
  void pyvisaUsesTheServedInstruments() throws Exception {
    Command.requirePeer(
        "python3-pyvisa-py",
        "/usr/bin/python3",
        "-c",
        "import importlib.util as u; assert u.find_spec('pyvisa_py')");
    try (Sim sim = new Sim(bench().toString())) {
      Command client =
          Command.run(
              "/usr/bin/python3",
              Checkout.peer("pyvisa_client.py"),
              portOf(sim.instrument("supply")),
              portOf(sim.instrument("meter")),
              portOf(sim.instrument("scope")));
      assertEquals(
          "Canbench,Simulated Multimeter,meter,1.0\n"
              + "-222,\"Data out of range\"\n"
              + "[2.5]\n"
              + "500 {10} 2.5\n",
          client.out(),
          client.err());
    }
  }
}
