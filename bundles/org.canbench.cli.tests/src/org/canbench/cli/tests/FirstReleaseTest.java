package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users made with the first release still works. */
class FirstReleaseTest {
  private static final Path STORED = Checkout.root().resolve("releng/compatibility/format-1");
  private static final String PANEL = STORED.resolve("examples/pdo-mapping/panel.bench").toString();
  private static final Pattern TEST_CASE =
      Pattern.compile("(?s)<testcase name=\"([^\"]*)\"(?:[^>]*/>|.*?</testcase>)");

  @TempDir Path folder;

  private static String succeeds(String... words) {
    Command command = Cli.run(words);
    assertEquals(0, command.status(), command.out() + command.err());
    return command.out();
  }

  @Test
  void itsExamplesGiveTheSameVerdicts() throws IOException {
    succeeds("run", STORED.resolve("examples").toString(), "--out", folder.toString());
    List<String> checks = Files.readAllLines(folder.resolve("results.csv"));
    assertEquals(
        Files.readAllLines(STORED.resolve("verdicts.txt")),
        TEST_CASE
            .matcher(Files.readString(folder.resolve("junit.xml")))
            .results()
            .map(test -> verdictOf(test, checks))
            .sorted()
            .toList());
  }

  private static String verdictOf(MatchResult test, List<String> checks) {
    Pattern passedCheck = Pattern.compile(",\"?" + Pattern.quote(test.group(1)) + "\"?,.*,pass,");
    return "%s: %s, %d checks"
        .formatted(
            test.group(1),
            test.group().matches("(?s).*<(failure|error|skipped).*") ? "not passed" : "passed",
            checks.stream().filter(passedCheck.asPredicate()).count());
  }

  @Test
  void itsBackupUndoesTheConfiguration() throws IOException {
    try (Sim sim = new Sim(PANEL)) {
      String bus = sim.uri + "/main";
      String saved = folder.toString();
      succeeds("config", "apply", PANEL, "--bus", bus, "--yes", "--save", saved);
      assertEquals("80", brightness(bus));
      for (String node : List.of("panel", "ripple")) {
        String backup = STORED.resolve("backup/" + node + ".dcf").toString();
        assertContains(
            succeeds("config", "apply", backup, "--bus", bus, "--yes", "--save", saved),
            "written and read back");
        succeeds("config", "verify", backup, "--bus", bus);
      }
      assertEquals("50", brightness(bus));
      assertContains(
          Cli.run("config", "plan", PANEL, "--bus", bus).out(),
          "TPDO1 event timer: 100 ms -> 50 ms",
          "RPDO1 mapping: nothing -> 0x2000:0/32");
    }
  }

  private static String brightness(String bus) {
    return succeeds("sdo", "read", "5", "2002", "--type", "u8", "--bus", bus).strip();
  }

  @Test
  void itsTraceDecodes() {
    String decoded =
        succeeds("trace", "decode", STORED.resolve("trace.log").toString(), "--bench", PANEL);
    assertEquals(219, decoded.lines().count());
    assertContains(
        decoded,
        "1 0.000118 main 701#00",
        "supply: boot-up",
        "ripple: read tpdoPeriod = 50 ms",
        "panel: read 0x2000:0 \"Upper display\" = 48");
  }
}
