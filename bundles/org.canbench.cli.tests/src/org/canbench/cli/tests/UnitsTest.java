package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.report.StoredRun;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that know the serial number of their unit. */
class UnitsTest {
  private static final String PLAIN = "test \"Plain\" { check \"level\": 5 V within 4 V .. 6 V }";

  @TempDir Path folder;

  private String[] wordsFor(String sequence, String out, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("unit.seq"), sequence);
    return Stream.concat(
            Stream.of("run", file.toString(), "--out", folder.resolve("line") + out),
            Stream.of(options))
        .toArray(String[]::new);
  }

  private Command run(String sequence, String out, String... options) throws IOException {
    return Cli.run(wordsFor(sequence, out, options));
  }

  private List<Path> runs() throws IOException {
    try (Stream<Path> all = Files.list(folder.resolve("line"))) {
      return all.sorted().toList();
    }
  }

  private List<String> names() throws IOException {
    return runs().stream().map(run -> run.getFileName().toString()).toList();
  }

  private static JsonObject jsonIn(Path run) throws IOException {
    return JsonParser.parseString(Files.readString(run.resolve("results.json"))).getAsJsonObject();
  }

  @Test
  void theSerialNumberStaysTextInEveryReport() throws IOException {
    Command command = run(PLAIN, "/{unit}-{time}", "--unit", "=<b>\"7\",ö");
    assertContains(command.out(), "Unit: =<b>\"7\",ö");
    assertTrue(names().get(0).matches("__b__7___-\\d{8}-\\d{6}"), names().toString());
    Path run = runs().get(0);
    assertContains(Files.readString(run.resolve("report.html")), "Unit: =&lt;b&gt;&quot;7&quot;,ö");
    assertContains(
        Files.readString(run.resolve("results.csv")),
        ",mode,serial number\r\n",
        ",pass,simulated,\"'=<b>\"\"7\"\",ö\"\r\n");
    assertEquals("=<b>\"7\",ö", StoredRun.read(run).unit().orElseThrow());
    assertEquals(
        List.of(), StoredRun.read(run).tests().get(0).checks().get(0).points().get(0).sweep());
    assertContains(
        jsonIn(run).toString(),
        "{\"version\":1,\"unit\":\"=<b>\\\"7\\\",ö\",\"verdict\":\"passed\"",
        "{\"name\":\"level\",\"value\":5,\"unit\":\"V\",\"low\":4,\"high\":6,\"passed\":true");
  }

  @Test
  void anySerialNumberGetsAFolderDirectlyBelow() throws IOException {
    for (String serial :
        List.of("../B 7", "..", ".", "/a\\b:c", "nul", "{time}$1", "9".repeat(7089))) {
      assertEquals(0, run(PLAIN, "/{unit}", "--unit", serial).status(), serial);
    }
    assertEquals(
        List.of("9".repeat(60), "_", "__", "___B_7", "_a_b_c", "_nul", "_time__1"), names());
    assertEquals("../B 7", jsonIn(runs().get(3)).get("unit").getAsString());
  }

  @Test
  void runsAtTheSameTimeNeverShareAFolder() throws IOException {
    String[] words = wordsFor(PLAIN, "/{unit}-{date}", "--unit", "A100");
    Stream.generate(() -> CompletableFuture.supplyAsync(() -> Cli.run(words)))
        .limit(3)
        .toList()
        .forEach(run -> assertEquals(0, run.join().status()));
    assertEquals(3, runs().size());
  }

  @Test
  void aSerialNumberThatComesLateReachesEarlierRowsAndTheFolder() throws IOException {
    Command command =
        run(
            """
            test "Late" {
              sweep n in [1] { check "before": n == 1 }
              setUnitSerial("S" + 4000000001)
              sweep m in [2] { check "after": unitSerial() == "S4000000001" }
            }
            """,
            "/{unit}");
    assertEquals(List.of("S4000000001"), names());
    assertContains(command.out(), runs().get(0).resolve("report.html").toString());
    assertContains(
        Files.readString(runs().get(0).resolve("results.csv")),
        "mode,n,serial number,m\r\n",
        "simulated,1,S4000000001,\r\n",
        "simulated,,S4000000001,2\r\n");
  }

  @Test
  void anotherUnitThanTheOneNamedFails() throws IOException {
    Command command =
        run("test \"Label\" { setUnitSerial(\"B7\"); check true }", "/{unit}", "--unit", "A100");
    assertEquals(1, command.status());
    assertContains(
        command.err(), "unit.seq:1:16", "this is the unit 'B7', but the run is for 'A100'");
    assertEquals(List.of("A100"), names());
  }

  @Test
  void aMissingSerialNumberIsRefusedBeforeTheRun() throws IOException {
    for (Command refused :
        List.of(
            run("test \"Ask\" { print unitSerial() }", ""),
            run(PLAIN, "/{unit}"),
            run(PLAIN, "", "--unit", " "))) {
      assertEquals(2, refused.status());
      assertContains(refused.err(), "serial number", "Nothing was sent.");
    }
    assertFalse(Files.exists(folder.resolve("line")));
    assertContains(run(PLAIN, "/{serial}").err(), "warning: {serial} stays in the folder's name");
  }

  @Test
  void aUsersOwnNamesStillCount() throws IOException {
    assertEquals(
        0,
        run(
                "procedure unitSerial(): number { return 3 }\n"
                    + "test \"Own\" { check unitSerial() == 3 }",
                "")
            .status());
    assertTrue(jsonIn(folder.resolve("line")).get("unit").isJsonNull());
    assertFalse(Files.readString(folder.resolve("line/results.csv")).contains("serial number"));
  }
}
