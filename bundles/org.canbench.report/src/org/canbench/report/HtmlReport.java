package org.canbench.report;

import static org.canbench.report.Wording.escape;

import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Node;
import org.canbench.installation.BusChoice;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/** One page that needs no other file and no network. */
final class HtmlReport {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Canbench report: %s</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
        max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
      h2 { border-top: 1px solid #ccd3dc; padding-top: 1.2rem; margin-bottom: .3rem; }
      table { border-collapse: collapse; margin: .8rem 0; font-variant-numeric: tabular-nums; }
      th, td { padding: .15rem .9rem; border-bottom: 1px solid #e3e7ed; text-align: right; }
      .text th, .text td { text-align: left; }
      img { max-width: 100%%; height: auto; }
      tr, img { break-inside: avoid; }
      h2, h3, h4 { break-after: avoid; }
      .hash { font: 11px/1.6 monospace; overflow-wrap: anywhere; }
      .map { table-layout: fixed; width: 100%%; font-size: 11px; print-color-adjust: exact; }
      .map th, .map td { padding: .25rem 0; text-align: center; overflow: hidden; font-weight: normal; }
      .map .bad { color: #000; font-weight: bold; box-shadow: inset 0 0 0 2px #b3261e; }
      .good { color: #17692f; } .open { color: #7a5200; } .bad { color: #b3261e; } tr.bad { background: #fdeceb; }
      .note { background: #fff5d6; padding: .5rem .8rem; }
      .alarm { background: #b3261e; color: #fff; font-size: 1.3rem; font-weight: bold;
        padding: 1rem; border: 4px solid #000; print-color-adjust: exact; }
      </style>
      </head>
      <body>
      """;

  private final StringBuilder html = new StringBuilder();

  private HtmlReport() {}

  static String of(
      RunResult run, BusChoice buses, ZonedDateTime started, Map<String, String> hashes) {
    HtmlReport report = new HtmlReport();
    report.html.append(
        HEAD.formatted(
            escape(run.unit().map(unit -> unit + " ").orElse("")) + Wording.headline(run)));
    run.unconfirmed().forEach(outcome -> report.element("p", "alarm", outcome.toString()));
    report.element("h1", styleOf(run.verdict()), "Canbench report: " + Wording.headline(run));
    run.unit().ifPresent(unit -> report.element("h3", "", Wording.unit(unit)));
    report.element("p", "note", buses.statement());
    report.element(
        "p",
        "",
        Wording.tests(run)
            + ". Started "
            + DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss xxx", Locale.ROOT).format(started)
            + ".");
    if (run.tests().size() > 1) {
      report.html.append("<table class=\"text\">\n");
      report.row("th", "", List.of("test", "verdict", "checks"));
      run.tests()
          .forEach(
              test ->
                  report.row(
                      "td",
                      test.verdict() == Verdict.PASSED ? "" : styleOf(test.verdict()),
                      List.of(
                          test.test().title(),
                          test.verdict().toString(),
                          Wording.checks(test) + Wording.warnings(test))));
      report.html.append("</table>\n");
    }
    run.tests().forEach(report::test);
    report.element("h2", "", "Sources");
    hashes.forEach((file, hash) -> report.element("div", "hash", "SHA-256 " + hash + " " + file));
    return report.html.append("</body>\n</html>\n").toString();
  }

  private static String styleOf(Verdict verdict) {
    return verdict == Verdict.PASSED ? "good" : verdict == Verdict.NOT_CHECKED ? "open" : "bad";
  }

  private void test(TestResult result) {
    PlannedTest test = result.test();
    element("h2", styleOf(result.verdict()), test.title() + ": " + Wording.loud(result.verdict()));
    element(
        "p",
        "",
        test.file()
            + ", "
            + Wording.checks(result)
            + ", "
            + Wording.seconds(result.duration())
            + " s of bench time");
    if (!test.arguments().isEmpty()) {
      element("p", "", "Parameters: " + test.argumentText());
    }
    result.ending().ifPresent(ending -> element("p", "bad", ending));
    result.warnings().forEach(warning -> element("p", "note", "Warning: " + warning));
    if (result.checks().count() > result.measurements().size()) {
      element(
          "p",
          "note",
          String.format(
              Locale.ROOT,
              "Shown here are %,d of the %,d checks: an even selection, with the smallest and"
                  + " largest values. results.csv has all.",
              result.measurements().size(),
              result.checks().count()));
    }
    devices(result);
    List<Series> singles =
        Series.of(result).stream().filter(series -> series.variables().isEmpty()).toList();
    if (!singles.isEmpty()) {
      html.append("<table class=\"text\">\n");
      row("th", "", List.of("check", "value", "expected", "result"));
      singles.forEach(series -> rows(series, List.of(series.name())));
      html.append("</table>\n");
    }
    CurvePlot.of(result.plots()).forEach(this::curves);
    Series.of(result).stream()
        .filter(series -> !series.variables().isEmpty())
        .collect(Collectors.groupingBy(Series::variables, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(this::sweep);
    if (!result.emergencies().isEmpty()) {
      element("h3", "", "Emergencies");
      result.emergencies().forEach(line -> element("div", "", line));
    }
    Set<String> shown = new HashSet<>(result.emergencies());
    result.warnings().forEach(warning -> shown.add(TestResult.WARNING + warning));
    if (!shown.containsAll(result.log())) {
      element("h3", "", "Log");
      result.log().stream()
          .filter(line -> !shown.contains(line))
          .forEach(line -> element("div", "", line));
    }
  }

  private void devices(TestResult result) {
    if (result.test().bench().devices().isEmpty()) {
      return;
    }
    html.append("<table class=\"text\">\n");
    row("th", "", List.of("node", "device", "identity", "safe state"));
    for (Node node : result.test().bench().devices()) {
      Optional<SafeOutcome.State> state =
          result.safeStates().stream()
              .filter(outcome -> outcome.node().equals(node.name()))
              .map(SafeOutcome::state)
              .findFirst();
      row(
          "td",
          state.equals(Optional.of(SafeOutcome.State.UNCONFIRMED)) ? "bad" : "",
          List.of(
              node.toString(),
              node.title(),
              Optional.ofNullable(result.identities().get(node.name()))
                  .map(
                      identity ->
                          String.format(
                              "serial %d, vendor 0x%X, product 0x%X, revision 0x%X",
                              identity.serial(),
                              identity.vendor(),
                              identity.product(),
                              identity.revision()))
                  .or(() -> Optional.ofNullable(result.instruments().get(node.name())))
                  .orElse(
                      node.dictionary().isPresent() || node.isInstrument()
                          ? "not read"
                          : "has none"),
              state
                  .map(
                      found ->
                          switch (found) {
                            case CONFIRMED -> "confirmed";
                            case NOT_READ_BACK -> "safe block ran, but did not read the state back";
                            case UNCONFIRMED -> "NOT CONFIRMED";
                            case NOT_DESCRIBED -> "changed, but has no safe block";
                          })
                  .orElse(result.isOver() ? "not changed" : "not known")));
    }
    html.append("</table>\n");
  }

  /** The plots of one sweep stand together, so that a response is seen beside its cause. */
  private void sweep(List<Series> checks) {
    element("h3", "", checks.stream().map(Series::name).collect(Collectors.joining(", ")));
    checks.forEach(series -> pictures(series, checks.size() > 1));
    checks.forEach(this::table);
  }

  private void pictures(Series series, boolean stacked) {
    int height = stacked ? SweepPlot.STACKED_HEIGHT : SweepPlot.HEIGHT;
    if (stacked && SweepPlot.suits(series)) {
      element("h4", "", series.name());
    }
    html.append(HeatMap.of(series));
    if (SweepPlot.suits(series)) {
      image(series.plot(SweepPlot.WIDTH, height), height, series.name() + " with its limits");
    }
  }

  private void curves(CurvePlot curves) {
    int height = SweepPlot.STACKED_HEIGHT;
    element("h3", "", curves.name());
    image(curves.png(SweepPlot.WIDTH, height), height, curves.name() + " over time");
  }

  private void image(Optional<byte[]> plot, int height, String subject) {
    plot.ifPresentOrElse(
        png ->
            html.append(
                String.format(
                    Locale.ROOT,
                    "<img width=\"%d\" height=\"%d\" alt=\"%s\""
                        + " src=\"data:image/png;base64,%s\">\n",
                    SweepPlot.WIDTH,
                    height,
                    escape("Plot of " + subject),
                    Base64.getEncoder().encodeToString(png))),
        () ->
            element(
                "p",
                "note",
                "The plot could not be drawn. Java may have found no fonts; on Debian,"
                    + " install fontconfig and fonts-dejavu-core."));
  }

  private void table(Series series) {
    html.append("<table>\n");
    row("th", "", series.header());
    rows(series, List.of());
    html.append("</table>\n");
  }

  private void rows(Series series, List<String> before) {
    List<List<String>> rows = series.rows();
    for (int i = 0; i < rows.size(); i++) {
      row(
          "td",
          series.points().get(i).passed() ? "" : "bad",
          Stream.concat(before.stream(), rows.get(i).stream()).toList());
    }
  }

  private void row(String cell, String style, List<String> texts) {
    html.append(open("tr", style));
    texts.forEach(
        text ->
            html.append(open(cell, "")).append(escape(text)).append("</").append(cell).append('>'));
    html.append("</tr>\n");
  }

  private void element(String tag, String style, String text) {
    html.append(open(tag, style)).append(escape(text)).append("</").append(tag).append(">\n");
  }

  private static String open(String tag, String style) {
    return "<" + tag + (style.isEmpty() ? "" : " class=\"" + style + "\"") + ">";
  }
}
