package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriveExampleTest {
  private static final Path EXAMPLE = Checkout.root().resolve("examples/drive");

  @TempDir Path folder;

  @BeforeEach
  void copyBench() throws IOException {
    for (String name : List.of("servo.eds", "table.bench")) {
      Files.copy(EXAMPLE.resolve(name), folder.resolve(name));
    }
  }

  /** Runs one test of the example, with a line added before the one that begins so. */
  private Command run(String test, String before, String added) throws IOException {
    String text = Files.readString(EXAMPLE.resolve("drive.seq"));
    assertContains(text, before);
    Path file =
        Files.writeString(folder.resolve("drive.seq"), text.replace(before, added + "\n" + before));
    return Cli.run("run", file.toString(), "--test", test, "--out", folder.toString());
  }

  @Test
  void theStepResponseIsPlottedAndASlowAxisFailsIt() throws IOException {
    Command run =
        run("Step response of the speed", "use pdos of x\n", "x.acceleration = 5000 rpm per s");
    assertEquals(1, run.status(), run.out() + run.err());
    assertTrue(run.out().matches("(?s).*rise time +0\\.079\\d* s +< 30 ms +FAIL.*"), run.out());
    assertContains(Files.readString(folder.resolve("report.html")), "Plot of response over time");
    List<String> rows = Files.readAllLines(folder.resolve("curves.csv"));
    assertTrue(rows.get(1).endsWith(",response,1,,0,0,rpm"), rows.get(1));
    assertTrue(rows.get(rows.size() - 1).matches(".*,0\\.19\\d*,500,rpm"), rows.toString());
  }

  @Test
  void aBlockedAxisTripsTheGuardAndBothEndSafe() throws IOException {
    Command run = run("Two axes at once", "record xPath", "inject(x, \"stall\")");
    assertEquals(1, run.status(), run.out() + run.err());
    assertContains(
        run.out() + run.err(),
        "y: safe state confirmed",
        "x: safe state confirmed",
        "a guard has tripped: following error");
    String trace = Files.readString(folder.resolve("trace.log"));
    int quickStop = trace.indexOf("#2B40600002000000");
    assertTrue(trace.lastIndexOf(" 306#") > 0 && trace.lastIndexOf(" 306#") < quickStop);
    assertTrue(trace.lastIndexOf(" 080#") < quickStop);
    assertContains(Files.readString(folder.resolve("report.html")), "Plot of yPath over time");
  }

  @Test
  void theExamplesOfItsPagePass() throws Exception {
    Lab lab = new Lab(folder);
    List<MatchResult> examples =
        Pattern.compile("(?s)```canbench\n(.*?)```")
            .matcher(Files.readString(Checkout.root().resolve("docs/parallel-and-pdos.md")))
            .results()
            .toList();
    assertTrue(examples.size() >= 4);
    for (MatchResult example : examples) {
      Path file = Files.writeString(folder.resolve("page.seq"), example.group(1));
      assertEquals(
          "passed",
          lab.run(file, Map.of(), (trace, cancellation) -> {}).test().verdict().toString(),
          example.group(1));
    }
  }
}
