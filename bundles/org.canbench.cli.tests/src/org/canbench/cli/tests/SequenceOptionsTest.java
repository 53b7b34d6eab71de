package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SequenceOptionsTest {
  @TempDir Path folder;

  private Command run(String text, String... options) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.seq"), "import \"" + Cli.EXAMPLE + "/lab.bench\"\n" + text);
    return Cli.run(
        Stream.concat(
                Stream.of("run", file.toString(), "--out", folder.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  @Test
  void tagsChooseTests() throws IOException {
    String tests =
        "test \"one\" tags smoke {}\ntest \"two\" tags smoke, slow {}\ntest \"three\" {}";
    assertContains(run(tests, "--tag", "smoke").out(), "one", "two", "2 tests");
    assertContains(run(tests, "--skip-tag", "slow").out(), "one", "three", "2 tests");
    assertContains(
        run(tests, "--tag", "smok").err(), "no test has the tag 'smok'; there are: smoke, slow");
  }

  @Test
  void withoutAnOperatorEveryAnswerIsNeededBeforeTheRun() throws IOException {
    String test =
        "test \"t\" { supply.start(); require confirm(\"lid\", \"Closed?\"); print"
            + " askNumber(\"meter\", \"Reading?\", 1 mV) }";
    assertContains(
        run(test, "--answer", "lid=yes").err(), "--answer meter=VALUE", "Nothing was sent");
    assertContains(
        run(test, "--answer", "lid=yes", "--answer", "meter=2A").err(),
        "the answer to 'meter': expected a voltage",
        "Nothing was sent");
    assertContains(
        run(test, "--answer", "lid=yes", "--answer", "meter=2V").out(),
        "Operator: Closed? true",
        "2000 mV",
        "1 passed");
  }

  @Test
  void aFaultIsNeverInjectedIntoARealBus() throws IOException {
    assertContains(
        run("test \"t\" { inject(supply, \"reboot\") }", "--bus", "socketcand://127.0.0.1:0").err(),
        "only into a simulation",
        "Nothing was sent");
  }

  @Test
  void theReportHasIdentitiesHashesEmergenciesAndAHeatMap() throws IOException {
    run(
        "test \"t\" { inject(supply, \"emcy=0x4210\"); wait 1 s; sweep a in [1, 2] { sweep b in [1"
            + " V, 3 V] { check \"<b>\": a * b < 5 V } } }");
    assertContains(
        Files.readString(folder.resolve("report.html")),
        "vendor 0x1C4",
        "<table class=\"map\">",
        "class=\"bad\" style=\"background",
        "&lt;b&gt; is 6 V at a = 2, b = 3 V",
        "Emergencies",
        "0x4210",
        "SHA-256 " + Hashing.sha256().hashBytes(Files.readAllBytes(folder.resolve("a.seq"))));
  }
}
