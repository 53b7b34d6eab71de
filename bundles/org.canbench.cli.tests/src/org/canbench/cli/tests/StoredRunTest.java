package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.canbench.report.RunArchive;
import org.canbench.report.Series;
import org.canbench.report.StoredRun;
import org.canbench.report.SweepPicture;
import org.canbench.report.TestSummary;
import org.canbench.runner.result.Checks;
import org.canbench.testing.Checkout;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredRunTest {
  private static final Path FIRST_RELEASE =
      Checkout.root().resolve("releng/compatibility/format-1/results");
  private static final String SEQUENCE =
      """
      test "=sweeps, \\"nested\\"" {
        sweep f in [1 kHz, 2 kHz, 3 kHz] { check "gain": f < 3 kHz }
        sweep v in [1 V, 2 V] {
          sweep f in [1 kHz, 2 kHz, 3 kHz] { check "slope": v * f > 0 V * f }
        }
      }
      test "idle" { wait 1 ms }
      test "required" { require 1 > 2 }
      test "in other units" { sweep f in [1000 Hz, 2000 Hz] { check "output": f / 1 Hz * 2 mV < 9 V } }
      """;
  @TempDir static Path folder;
  private static StoredRun run;

  @BeforeAll
  static void runOnce() throws IOException {
    Path file = Files.writeString(folder.resolve("a.seq"), SEQUENCE);
    Cli.run("run", file.toString(), "--out", folder.resolve("out").toString());
    run = StoredRun.read(folder.resolve("out"));
  }

  private static Series firstReleaseSweep(Path results) throws IOException {
    return StoredRun.read(results).tests().get(0).checks().get(1);
  }

  @Test
  void verdictsReasonsAndPlacesComeBack() {
    assertEquals("4 tests: 1 passed, 1 not checked, 2 failed", TestSummary.tally(run.tests()));
    TestSummary first = run.tests().get(0);
    assertEquals("=sweeps, \"nested\" []", first.title() + " " + first.faults());
    assertEquals(new Checks.Tally(3, 1), first.checks().get(0).tally());
    assertEquals(2, first.checks().get(0).points().get(2).location().line());
    assertContains(run.tests().get(2).faults().get(0), "a requirement is not met");
  }

  @Test
  void theInnerSweepStaysInnermostThoughItsColumnComesFirst() {
    assertEquals(
        "[v = 1 V, f = 2 kHz]",
        run.tests().get(0).checks().get(1).points().get(1).sweep().toString());
  }

  @Test
  void aFolderOfTheFirstReleaseOpens() throws IOException {
    Series sweep = firstReleaseSweep(FIRST_RELEASE);
    assertEquals(new Checks.Tally(25, 2), sweep.tally());
    assertEquals(
        "output is 4.16313 V at f = 7.47674 kHz, expected 4.9 V .. 5.1 V",
        sweep.points().get(15).toString());
  }

  @Test
  void anotherRunIsDrawnInTheUnitsOfThisOne() throws IOException {
    Series sweep = firstReleaseSweep(FIRST_RELEASE);
    Series other = run.tests().get(3).checks().get(0);
    List<SweepPicture.Dot> dots =
        SweepPicture.draw(sweep, Optional.of(new SweepPicture.Other("then", other)), 400, 300, true)
            .orElseThrow()
            .dots();
    SweepPicture.Dot first = dots.get(25);
    assertEquals(
        "2 V at 1 kHz then", first.value() + " at " + first.position() + " " + first.run());
    assertEquals(dots.get(0).x(), first.x(), 0.01);
    assertTrue(first.y() > dots.get(0).y() + 100);
    assertFalse(SweepPicture.canCompare(sweep, run.tests().get(0).checks().get(0)));
  }

  private static Path copyOfFirstRelease(Path copy, byte[] table) throws IOException {
    Files.copy(FIRST_RELEASE.resolve("junit.xml"), copy.resolve("junit.xml"));
    Files.write(copy.resolve("results.csv"), table);
    return copy;
  }

  @Test
  void aTableThatASpreadsheetSavedReadsTheSame(@TempDir Path copy) throws IOException {
    String saved =
        Files.readString(FIRST_RELEASE.resolve("results.csv"))
            .replace(',', ';')
            .replaceAll("(\\d)\\.(\\d)", "$1,$2");
    assertEquals(
        firstReleaseSweep(FIRST_RELEASE),
        firstReleaseSweep(copyOfFirstRelease(copy, saved.getBytes(StandardCharsets.UTF_16))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "^file | name | results.csv:1: the columns must begin with",
        "(?s),0\\.950.* | '' | results.csv:4: this row has no result",
        "(?s),0\\.950.* | ',\"' | results.csv:4: a quote is not closed"
      })
  void aDamagedTableIsRefusedWithItsLine(String old, String fresh, String error, @TempDir Path copy)
      throws IOException {
    String text = Files.readString(FIRST_RELEASE.resolve("results.csv")).replaceFirst(old, fresh);
    copyOfFirstRelease(copy, text.getBytes(StandardCharsets.UTF_8));
    assertContains(assertThrows(IOException.class, () -> StoredRun.read(copy)).getMessage(), error);
  }

  @Test
  void theArchiveKeepsTheNewestRuns(@TempDir Path place) throws IOException {
    RunArchive archive = new RunArchive(place);
    Path oldest = archive.keep(run.folder());
    Path newest = oldest;
    for (int i = 0; i < RunArchive.MOST_RUNS; i++) {
      newest = archive.keep(run.folder());
    }
    assertEquals(RunArchive.MOST_RUNS, archive.runs().size());
    assertEquals(newest, archive.runs().get(0));
    assertFalse(Files.exists(oldest));
    assertEquals(run.tests(), StoredRun.read(newest).tests());
  }
}
