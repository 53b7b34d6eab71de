package org.canbench.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.runner.BusChoice;
import org.canbench.runner.PlannedTest;
import org.canbench.runner.RunListener;
import org.canbench.runner.RunResult;
import org.canbench.runner.SafeOutcome;
import org.canbench.runner.TestResult;
import org.canbench.runner.Verdict;

/** Prints each test as it ends. Results go to one writer and errors to the other. */
final class ConsoleReport implements RunListener {
  private static final int MOST_ROWS = 200;

  private final PrintWriter out;
  private final PrintWriter err;

  ConsoleReport(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  @Override
  public void testStarted(PlannedTest test) {
    out.println();
    out.println(
        test.title() + (test.arguments().isEmpty() ? "" : " (" + test.argumentText() + ")"));
    out.flush();
  }

  @Override
  public void logged(String line) {
    out.println("  " + line);
    out.flush();
  }

  @Override
  public void testFinished(TestResult result) {
    List<List<String>> singles = new ArrayList<>();
    for (Series series : Series.of(result)) {
      if (series.variables().isEmpty()) {
        series
            .rows()
            .forEach(
                row -> singles.add(Stream.concat(Stream.of(series.name()), row.stream()).toList()));
      } else {
        printSingles(singles);
        printSweep(series);
      }
    }
    printSingles(singles);
    out.println();
    Series.of(result)
        .forEach(
            series ->
                series.points().stream()
                    .filter(point -> !point.passed())
                    .findFirst()
                    .ifPresent(first -> out.println("  " + first.location() + ": " + first)));
    result.safeStates().forEach(outcome -> out.println("  " + outcome));
    out.println(
        "  "
            + Wording.loud(result.verdict())
            + ": "
            + (result.verdict() == Verdict.SKIPPED
                ? result.ending().orElseThrow()
                : Wording.checks(result)
                    + ", "
                    + Wording.seconds(result.duration())
                    + " s of bench time"));
    out.flush();
    result.ending().filter(ending -> result.verdict() != Verdict.SKIPPED).ifPresent(err::println);
    err.flush();
  }

  void summarise(RunResult run, BusChoice buses) {
    out.println();
    out.println(Wording.tests(run) + " (" + buses.mode() + ")");
    out.flush();
  }

  /** The last thing printed, so that it cannot be missed. */
  void warnOfLiveDevices(RunResult run) {
    for (SafeOutcome outcome : run.unconfirmed()) {
      err.println();
      err.println("!".repeat(78));
      err.println(outcome);
      err.println("!".repeat(78));
    }
    err.flush();
  }

  /** In a long table, a failure would scroll out of sight. */
  private void printSweep(Series series) {
    List<List<String>> rows = series.rows();
    if (rows.size() <= MOST_ROWS) {
      printTable(series.header(), rows, 0);
      return;
    }
    List<List<String>> failed =
        IntStream.range(0, rows.size())
            .filter(row -> !series.points().get(row).passed())
            .mapToObj(rows::get)
            .toList();
    if (failed.isEmpty()) {
      out.println();
    } else {
      printTable(series.header(), failed.subList(0, Math.min(failed.size(), MOST_ROWS)), 0);
    }
    out.printf(
        "  %s: %d of %d passed; results.csv has every row%n",
        series.name(), rows.size() - failed.size(), rows.size());
  }

  private void printSingles(List<List<String>> rows) {
    if (!rows.isEmpty()) {
      printTable(List.of("check", "value", "expected", "result"), rows, 1);
      rows.clear();
    }
  }

  private void printTable(List<String> header, List<List<String>> rows, int textColumns) {
    List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(
                column ->
                    lines.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow())
            .toArray();
    out.println();
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - line.get(column).length());
        boolean left = column < textColumns || column >= widths.length - 2;
        text.append(column == 0 ? "  " : "   ")
            .append(left ? line.get(column) + padding : padding + line.get(column));
      }
      out.println(text.toString().stripTrailing());
    }
  }
}
