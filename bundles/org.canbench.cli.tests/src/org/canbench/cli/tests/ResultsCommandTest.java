package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsCommandTest {
  private static final Path FIRST =
      Checkout.root().resolve("releng/compatibility/format-1/results");

  @TempDir Path line;
  private int runs;

  private static String check(String name, double value, Double low, Double high) {
    return "{'name':'%s','value':%s,'unit':'V','low':%s,'high':%s,'passed':%s}"
        .formatted(
            name,
            value,
            low,
            high,
            (low == null || value >= low) && (high == null || value <= high));
  }

  /** Each run is an hour after the last, in a folder whose name sorts before it. */
  private Path addRun(String mode, String unit, String title, String verdict, String... checks)
      throws IOException {
    Path folder = Files.createDirectories(line.resolve("week/" + (999 - runs)));
    return Files.writeString(
        folder.resolve("results.json"),
        ("{'version':1,'unit':'%s','started':'%s','mode':'%s','later':[{}],'tests':[{'file':'%d/eol.seq','title':'%s','verdict':'%s','checks':[%s]}]}")
            .formatted(
                unit,
                Instant.parse("2026-03-01T20:00:00Z").plusSeconds(3600 * runs++),
                mode,
                runs,
                title,
                verdict,
                String.join(",", checks))
            .replace('\'', '"'));
  }

  private Path add(String unit, String... checks) throws IOException {
    return addRun(
        "live",
        unit,
        "End",
        String.join("", checks).contains("false") ? "failed" : "passed",
        checks);
  }

  private Command results(String... options) {
    return Cli.run(
        Stream.concat(Stream.of("results", line.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  private List<JsonObject> checks() {
    return JsonParser.parseString(results("--json").out())
        .getAsJsonObject()
        .getAsJsonArray("checks")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @Test
  void aUnitCountsOnceHoweverOftenItIsTested() throws IOException {
    String good = check("out", 5, 4.0, 6.0);
    String bad = check("out", 7, 4.0, 6.0);
    add("good", good);
    add("mended", bad, bad);
    add("mended", good);
    add("broke", good);
    add("broke", bad);
    addRun("live", "elsewhere", "Insulation", "device error");
    add("elsewhere", good);
    addRun("live", "unchecked", "End", "not checked");
    assertContains(
        results().out().replaceAll(" +", " "),
        "8 runs of 5 units, from 2026-03-01 20:00 to 2026-03-02 03:00: 4 passed, 1 not checked, 2"
            + " failed, 1 device error.",
        "Yield at first try: 40.0 % (2 of 5)",
        "Yield in the end: 40.0 % (2 of 5)",
        "End out 25.0 % (2 of 8)",
        "Insulation (the test's verdict: device error) 12.5 % (1 of 8)",
        "broke 2 End: failed",
        "elsewhere 2 Insulation: device error");
    assertContains(results("--since", "2026-03-02").out(), "4 runs of 3 units");
  }

  @Test
  void spreadCpkAndTrendAreThoseOfTheTextbook() throws IOException {
    double[] scattered = {5, 2, 7, 4, 4, 9, 4, 5};
    for (int i = 0; i < scattered.length; i++) {
      add(
          "A" + i,
          check("both", scattered[i], 0.0, 11.0),
          check("upper", scattered[i], null, 17.0),
          check("drifts", 5 - 0.1 * i + (i % 2 == 0 ? 0.01 : -0.01), 0.0, 10.0),
          check("constant", 0.1, 0.0, 1.0),
          check("follows", 100 * i + scattered[i], 100.0 * i, 100.0 * i + 11),
          check("both", 12, 11.0, 13.0));
    }
    List<JsonObject> checks = checks();
    double deviation = Math.sqrt(32.0 / 7);
    assertEquals(5, checks.get(0).get("mean").getAsDouble(), 1e-12);
    assertEquals(deviation, checks.get(0).get("stdDev").getAsDouble(), 1e-12);
    assertEquals(5 / (3 * deviation), checks.get(0).get("cpk").getAsDouble(), 1e-12);
    assertEquals("steady", checks.get(0).get("trend").getAsString());
    assertEquals(12 / (3 * deviation), checks.get(1).get("cpk").getAsDouble(), 1e-12);
    assertEquals("falling", checks.get(2).get("trend").getAsString());
    assertEquals(-0.1 - 0.04 / 42, checks.get(2).get("slopePerRun").getAsDouble(), 1e-12);
    assertTrue(checks.get(3).get("cpk").isJsonNull());
    assertEquals(5 / (3 * deviation), checks.get(4).get("cpk").getAsDouble(), 1e-12);
    assertEquals("both (2)", checks.get(5).get("check").getAsString());
  }

  @Test
  void simulatedRunsDoNotCountAsProduction() throws IOException {
    add("A1", check("out", 7, 4.0, 6.0));
    addRun("simulated", "A1", "End", "passed", check("out", 5, 4.0, 6.0));
    assertContains(results().out(), "Left out: 1 simulated run.", "in the end:   0.0 % (0 of 1)");
    assertEquals(7, checks().get(0).get("mean").getAsDouble());
    assertContains(results("--simulated").out(), "1 simulated run of", "100.0 % (1 of 1)");
    addRun("mixed", "A2", "End", "passed", check("out", 5, 4.0, 6.0));
    assertContains(results().out(), "Give --simulated to", "although partly simulated: 1 run.");
  }

  @Test
  void testsOfOneTitleAreToldApartByTheirFiles() throws IOException {
    add("A1", check("out", 7, 4.0, 6.0));
    Path other = add("A1", check("out", 5, 4.0, 6.0));
    Files.writeString(other, Files.readString(other).replace("eol.seq", "burn-in.seq"));
    assertContains(
        results().out().replaceAll(" +", " "),
        "A1 2 End (eol.seq): failed",
        "End (burn-in.seq) out 1 0 5",
        "End (eol.seq) out 1 1 7");
  }

  @Test
  void namesEachFolderThatItCannotRead() throws IOException {
    String sound = Files.readString(add("A1", check("out", 5, 4.0, 6.0)));
    List<String> damaged =
        List.of(
            sound.substring(0, sound.length() - 9),
            sound.replace("\"version\":1", "\"version\":2"),
            sound.replace("\"passed\",", "\"fine\","),
            sound.replace("true", "\n[]"),
            sound.replace("\"started\"", "\"begun\""),
            sound + sound);
    for (String text : damaged) {
      Files.writeString(add("A2"), text);
    }
    Files.writeString(Files.createDirectory(line.resolve("killed")).resolve("results.csv"), "");
    Files.writeString(Files.createDirectory(line.resolve("bare")).resolve("trace.log"), "");
    Command command = results("--html", line.resolve("summary.html").toString());
    assertEquals(0, command.status());
    assertContains(command.out(), "1 run of 1 unit", "Left out: 8 folders that could not be read.");
    assertContains(
        command.err().replace('\\', '/'),
        "killed/junit.xml: no such file",
        "993/results.json:1: this is not JSON",
        "994/results.json:1: the field \"started\" is missing",
        "995/results.json:2: Canbench writes no such value at $.tests[0].checks[0].passed",
        "996/results.json:1: 'fine' is no verdict",
        "997/results.json:1: this is version 2",
        "998/results.json: the file is cut off");
    assertContains(Files.readString(line.resolve("summary.html")), "the file is cut off");
  }

  @Test
  void theFirstReleasesResultsJoinTodays() throws IOException {
    Path old = Files.createDirectory(line.resolve("old"));
    for (String name : List.of("junit.xml", "results.csv")) {
      Files.copy(FIRST.resolve(name), old.resolve(name));
    }
    Files.writeString(
        old.resolve("report.html"), "<p>1 test: 1 failed. Started 2020-02-03 04:05:06 +01:00.</p>");
    Cli.run(
        "run",
        FIRST.resolveSibling("examples/ripple-sweep").toString(),
        "--unit",
        "A1",
        "--out",
        line + "/{unit}");
    assertContains(
        results().out().replaceAll(" +", " "),
        "2 simulated runs of 2 units, from 2020-02-03 04:05 to",
        "Ripple immunity output 50.0 % (1 of 2)",
        "output at f = 7.47674 kHz 2 1 ");
    assertEquals(26, checks().size());
  }

  @Test
  void ofAVeryLongTestEveryCheckCounts() throws IOException {
    Path sequence =
        Files.writeString(
            line.resolve("long.seq"),
            "test \"Long\" { var n = 0\n while n < 10001 { n = n + 1; check \"n\": n < 20000 } }");
    Cli.run("run", sequence.toString(), "--out", line + "/{time}");
    assertContains(checks().get(0).toString(), "\"count\":10001,\"failed\":0,\"mean\":5001.0");
  }

  @Test
  void usersTextStaysTextInThePageAndTheTable() throws IOException {
    add("<script>", check("=<i>, x", 7, 4.0, 6.0));
    add("A2", check("=<i>, x", 5, 4.0, 6.0));
    results("--html", line + "/summary.html", "--csv", line + "/summary.csv");
    String page = Files.readString(line.resolve("summary.html"));
    assertContains(page, "<path class=\"limit\"", "<path class=\"failed\"", "&lt;script&gt;");
    assertFalse(page.contains("<script") || page.contains("<i>") || page.contains("http"));
    assertEquals(
        List.of(
            "file,test,check,at,unit,count,failed,mean,std_dev,min,max,low,high,limits_vary,cpk,slope_per_run,trend,mode,units,yield_first_try_percent,yield_in_the_end_percent",
            "eol.seq,End,\"'=<i>, x\",,V,2,1,6,1.41421356237,5,7,4,6,false,0,-2,,live,2,50,50"),
        Files.readAllLines(line.resolve("summary.csv")));
    assertEquals(2, results("--csv", line + "/week/999/results.csv").status());
  }

  @Test
  void aLimitThatAnotherProgramMadeTextIsNotLost() throws IOException {
    Path file = add("A1", check("out", 5, 4.0, 6.0));
    Files.writeString(file, Files.readString(file).replace("4.0", "\"4.0\""));
    assertEquals(4, checks().get(0).get("low").getAsDouble());
  }

  @Test
  void noRunIsNoYield() {
    assertEquals(2, results().status());
    assertContains(results().err(), "there is no run below");
  }
}
