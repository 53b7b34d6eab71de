package org.canbench.report.production;

import static org.canbench.report.Wording.escape;

import java.util.List;

/** A summary as one page that needs no other file and no network. */
public final class ProductionPage {
  private static final int MOST_PLOTS = 100;
  private static final int MOST_ROWS = 1000;
  private static final int MOST_FAILURES = 20;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Canbench production summary</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
        max-width: 76rem; margin: 2rem auto; padding: 0 1rem; }
      h2 { border-top: 1px solid #ccd3dc; padding-top: 1.2rem; margin-bottom: .3rem; }
      h3 { margin: 1.2rem 0 0; font-size: 1rem; } h3 + p { margin: 0; }
      h2, h3 { break-after: avoid; } tr, svg { break-inside: avoid; }
      table { display: block; overflow-x: auto; border-collapse: collapse;
        margin: .8rem 0; font-size: 13px; font-variant-numeric: tabular-nums; }
      th, td { padding: .15rem .5rem; border-bottom: 1px solid #e3e7ed; text-align: left; white-space: nowrap; }
      td:nth-child(2) { white-space: normal; }
      .note { background: #fff5d6; padding: .5rem .8rem; }
      .yield { display: inline-block; margin: .5rem 3rem .5rem 0; } .yield b { display: block; font-size: 1.7rem; }
      svg { max-width: 100%; height: auto; font-size: 12px; } svg path { fill: none; stroke-linecap: round; }
      .frame { stroke: #ccd3dc; } .value { stroke: #1f5fa8; stroke-width: 4; } .dense { stroke-width: 2; }
      .failed { stroke: #b3261e; stroke-width: 5; } .limit { stroke: #b3261e; stroke-dasharray: 6 4; }
      .trend { stroke: #1c2430; stroke-width: 2; }
      .bar { fill: #1f5fa8; } .late { fill: #9dbde2; } .lost { fill: #b3261e; }
      </style>
      </head>
      <body>
      <h1>Production summary</h1>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  private ProductionPage() {}

  public static String of(Production production) {
    ProductionPage page = new ProductionPage();
    page.element("p", production.headline());
    if (production.simulated) {
      page.note("These runs were simulated: no hardware was used.");
    }
    production.caveats().forEach(page::note);
    page.yields(production);
    if (page.table(ProductionTables.failures(production, MOST_FAILURES))) {
      page.html.append(
          Charts.failures(production.failures().stream().limit(MOST_FAILURES).toList()));
    }
    page.table(ProductionTables.checks(production, MOST_ROWS));
    page.plots(production);
    page.table(ProductionTables.openUnits(production, MOST_ROWS));
    if (!production.gaps.unreadable().isEmpty()) {
      page.element("h2", "Folders that could not be read");
      production.gaps.unreadable().values().forEach(cause -> page.element("div", cause));
    }
    return page.html.append("</body>\n</html>\n").toString();
  }

  private void yields(Production production) {
    Yield total = production.total();
    figure("Yield at first try", ProductionTables.share(total.passedFirst(), total.units()));
    figure("Yield in the end", ProductionTables.share(total.passedInTheEnd(), total.units()));
    element("h2", "Units of each day");
    html.append(Charts.days(production.days()));
  }

  private void figure(String name, String value) {
    html.append("<div class=\"yield\">" + name + "<b>" + value + "</b></div>\n");
  }

  private void plots(Production production) {
    List<CheckStatistics> measured =
        production.checks.stream()
            .filter(check -> Double.isFinite(check.mean()))
            .filter(check -> check.low() != check.high() || check.failed() > 0)
            .toList();
    if (measured.isEmpty()) {
      return;
    }
    element("h2", "Values from run to run");
    if (measured.size() > MOST_PLOTS) {
      note("Only the " + MOST_PLOTS + " weakest checks are plotted.");
    }
    for (CheckStatistics check : Production.weakest(measured, MOST_PLOTS)) {
      String unit = check.key().unit().isEmpty() ? "" : " [" + check.key().unit() + "]";
      element("h3", production.nameOf(check.key().test()) + ": " + check.key().label() + unit);
      element(
          "p",
          Figures.count(check.failed())
              + " of "
              + Figures.count(check.count())
              + " failed"
              + (Double.isNaN(check.cpk()) ? "" : ", Cpk " + ProductionTables.cpk(check))
              + (check.trend().isEmpty() ? "" : ", " + ProductionTables.trend(check)));
      html.append(new RunChart(check, production.runs).svg());
    }
  }

  /** Returns whether the section has any rows, without which it is left out. */
  private boolean table(ProductionTables.Section section) {
    if (section.rows().isEmpty()) {
      return false;
    }
    element("h2", section.title());
    html.append("<table>\n");
    row("th", section.heading());
    section.rows().forEach(row -> row("td", row));
    html.append("</table>\n");
    if (!section.rest().isEmpty()) {
      note(section.rest());
    }
    return true;
  }

  private void row(String tag, List<String> cells) {
    html.append("<tr>");
    cells.forEach(cell -> html.append("<" + tag + ">" + escape(cell) + "</" + tag + ">"));
    html.append("</tr>\n");
  }

  private void note(String text) {
    html.append("<p class=\"note\">" + escape(text) + "</p>\n");
  }

  private void element(String tag, String text) {
    html.append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
  }
}
