package org.canbench.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.runner.RunListener;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/** Prints each test as it ends. Results go to one writer and errors to the other. */
final class ConsoleReport implements RunListener {
  private static final int MOST_ROWS = 200;

  private final RunConsole console;

  ConsoleReport(RunConsole console) {
    this.console = console;
  }

  @Override
  public void unitKnown(String serial) {
    console.println(Wording.unit(serial));
  }

  @Override
  public void testStarted(PlannedTest test) {
    console.println("");
    console.println(
        test.title() + (test.arguments().isEmpty() ? "" : " (" + test.argumentText() + ")"));
  }

  @Override
  public void logged(String line) {
    console.log("  " + line);
  }

  @Override
  public void testFinished(TestResult result) {
    console.print(out -> print(result, out));
    result.ending().filter(ending -> result.verdict() != Verdict.SKIPPED).ifPresent(console::error);
  }

  private static void print(TestResult result, PrintWriter out) {
    List<List<String>> singles = new ArrayList<>();
    for (Series series : Series.of(result)) {
      if (series.variables().isEmpty() && series.isWhole()) {
        series
            .rows()
            .forEach(
                row -> singles.add(Stream.concat(Stream.of(series.name()), row.stream()).toList()));
      } else {
        printSingles(singles, out);
        printSweep(series, out);
      }
    }
    printSingles(singles, out);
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
                    + Wording.warnings(result)
                    + ", "
                    + Wording.seconds(result.duration())
                    + " s of bench time"));
  }

  /** In a long table, a failure would scroll out of sight. */
  private static void printSweep(Series series, PrintWriter out) {
    List<List<String>> rows = series.rows();
    if (rows.size() <= MOST_ROWS && series.isWhole()) {
      printTable(series.header(), rows, 0, out);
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
      printTable(series.header(), failed.subList(0, Math.min(failed.size(), MOST_ROWS)), 0, out);
    }
    out.printf(
        "  %s: %d of %d passed; results.csv has every row%n",
        series.name(), series.tally().count() - series.tally().failed(), series.tally().count());
  }

  private static void printSingles(List<List<String>> rows, PrintWriter out) {
    if (!rows.isEmpty()) {
      printTable(List.of("check", "value", "expected", "result"), rows, 1, out);
      rows.clear();
    }
  }

  private static void printTable(
      List<String> header, List<List<String>> rows, int textColumns, PrintWriter out) {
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
