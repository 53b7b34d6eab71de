package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.testing.Command;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the console and the result files say of unusual runs. */
class ReportsTest {
  @TempDir Path folder;

  private Command run(String body) throws IOException {
    return Cli.run("run", new Lab(folder).sequence(body).toString(), "--out", folder.toString());
  }

  private String file(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @Test
  void aRestartIsInTheConsoleAndInEveryReport() throws IOException {
    Command run = run("inject(supply, \"reboot\"); wait 1 s; check true");
    assertEquals(0, run.status());
    assertContains(run.out(), "1 check passed, 1 warning");
    for (String text :
        List.of(run.out(), file("report.html"), file("junit.xml"), file("results.csv"))) {
      assertContains(text, "supply (node 0x01 on main) has restarted unexpectedly");
    }
  }

  @Test
  void aTestWithoutChecksIsNowhereShownAsPassed() throws IOException {
    Command run = run("wait 1 s");
    assertEquals(0, run.status());
    assertContains(run.out(), "NOT CHECKED: no checks", "1 test: 1 not checked");
    assertContains(file("report.html"), "Canbench report: NOT CHECKED");
    assertContains(file("junit.xml"), "skipped=\"1\"", "<skipped message=\"not checked");
  }

  @Test
  void theColumnsOfTheTableAreUniqueAndEveryRowHasAll() throws IOException {
    run(
        """
        check "one, \\"quoted\\"": true
        sweep value in [1] { sweep Test in [2] { sweep value_2 in [3] { check true } } }
        sweep f in [4 V] { sweep F in [5 V] { check true } }\
        """);
    String[] rows = file("results.csv").split("\r\n");
    assertEquals(
        "file,test,check,time_s,value,unit,low,high,result,mode,value_2,Test_2,value_2_2,f [V],F_2"
            + " [V]",
        rows[0]);
    assertContains(rows[1], "\"one, \"\"quoted\"\"\"");
    assertEquals(
        List.of(",,,,,", ",1,2,3,,", ",,,,4,5"),
        Stream.of(rows).skip(1).map(row -> row.replaceFirst("(?s).*simulated", "")).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sweep i in [1, 2] { check 1e350 * i > 0 } | 0
          sweep i in [1e-380, 1e380] { sweep j in [1, 2] { check j < 1e399 } } | 0
          sweep i in [-1.7e308, 1.7e308] { check i != 0 } | 0
          var x = 1e200; sweep i in [1, 2] { check x > 0; x = x * x } | 1
          """)
  void numbersBeyondAPlotOrBeyondTheirRangeLeaveTheReports(String body, int status)
      throws IOException {
    Command run = run(body);
    assertEquals(status, run.status(), run.err());
    assertEquals(status == 1, run.err().contains("test.seq:3:"), run.err());
    assertContains(file("report.html"), "</html>");
  }

  @Test
  void ofVeryManyChecksTheReportKeepsTheFailuresAndTheTableAll() throws IOException {
    Command run = run("sweep i from 1 to 25000 step 1 { check \"c\": i != 12345 }");
    assertContains(
        run.out(),
        "c: 24999 of 25000 passed",
        "c is 12345 at i = 12345",
        "1 of 25000 checks failed");
    assertEquals(25_001, file("results.csv").lines().count());
    String html = file("report.html");
    assertContains(
        html, "of the 25,000 checks", "<tr class=\"bad\"><td>12345</td>", "<td>25000</td>");
    assertTrue(html.lines().count() < 10_100);
  }
}
