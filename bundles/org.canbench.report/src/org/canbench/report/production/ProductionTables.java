package org.canbench.report.production;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.report.Wording;

/** The tables of a summary, which the console and the page share. */
public final class ProductionTables {
  /** {@code rest} says what a long table leaves out, and is else empty. */
  public record Section(String title, List<String> heading, List<List<String>> rows, String rest) {}

  private ProductionTables() {}

  /** The lines above the tables. */
  public static List<String> introduction(Production production) {
    Yield total = production.total();
    List<String> lines = new ArrayList<>(List.of(production.headline()));
    lines.addAll(production.caveats());
    lines.add("");
    lines.add("Yield at first try: " + share(total.passedFirst(), total.units()));
    lines.add("Yield in the end:   " + share(total.passedInTheEnd(), total.units()));
    return lines;
  }

  static String share(long part, long whole) {
    return Figures.percent(part, whole)
        + " ("
        + Figures.count(part)
        + " of "
        + Figures.count(whole)
        + ")";
  }

  /** Those that have rows, cut to a length for the console. */
  public static List<Section> of(Production production) {
    return Stream.of(failures(production, 10), openUnits(production, 10), checks(production, 100))
        .filter(section -> !section.rows.isEmpty())
        .toList();
  }

  static Section failures(Production production, int most) {
    List<Production.Failure> failures = production.failures();
    return new Section(
        "Checks that fail most",
        List.of("Test", "Check", "Runs that failed it"),
        failures.stream()
            .limit(most)
            .map(
                failure ->
                    row(
                        production.nameOf(failure.test()),
                        failure.cause(),
                        share(failure.runs(), production.runCount())))
            .toList(),
        rest(failures.size() - most, "--json has all."));
  }

  static Section openUnits(Production production, int most) {
    List<Yield.Unit> open =
        production.units.stream().filter(unit -> !unit.passedInTheEnd()).toList();
    return new Section(
        "Units that have not passed",
        List.of("Unit", "Runs", "Last verdict"),
        open.stream()
            .skip(Math.max(0, open.size() - most))
            .map(
                unit ->
                    row(unit.name(), Figures.count(unit.runs()), lastVerdicts(production, unit)))
            .toList(),
        rest(open.size() - most, "These are the newest, and --json has all."));
  }

  private static String lastVerdicts(Production production, Yield.Unit unit) {
    return unit.open().entrySet().stream()
        .map(test -> production.nameOf(test.getKey()) + ": " + test.getValue())
        .sorted()
        .collect(Collectors.joining("; "));
  }

  static Section checks(Production production, int most) {
    return new Section(
        "Spread of each check",
        List.of(
            "Test", "Check", "Count", "Failed", "Mean", "Std dev", "Min", "Max", "Limits", "Unit",
            "Cpk", "Trend"),
        Production.weakest(production.checks, most).stream()
            .map(check -> rowOf(production, check))
            .toList(),
        rest(production.checks.size() - most, "These are the weakest, and --csv has all."));
  }

  private static List<String> rowOf(Production production, CheckStatistics check) {
    return row(
        production.nameOf(check.key().test()),
        check.key().label(),
        Figures.count(check.count()),
        Figures.count(check.failed()),
        Figures.rounded(check.mean(), 6),
        Figures.rounded(check.deviation(), 3),
        Figures.rounded(check.min(), 6),
        Figures.rounded(check.max(), 6),
        limits(check),
        check.key().unit(),
        cpk(check),
        trend(check));
  }

  /** Rounded down, so that it never seems to meet a demand which it misses. */
  static String cpk(CheckStatistics check) {
    return Double.isNaN(check.cpk())
        ? ""
        : new BigDecimal(Figures.rounded(check.cpk(), 9))
            .setScale(2, RoundingMode.FLOOR)
            .toPlainString();
  }

  static String trend(CheckStatistics check) {
    return check.trend()
        + (Math.abs(check.drift()) > 0 ? " by " + Figures.rounded(Math.abs(check.drift()), 2) : "");
  }

  private static String limits(CheckStatistics check) {
    String low = Figures.rounded(check.low(), 6);
    String high = Figures.rounded(check.high(), 6);
    if (check.limitsVary()) {
      return "vary";
    }
    return low.equals(high) ? low : (low + " .. " + high).strip();
  }

  private static List<String> row(String... cells) {
    return Stream.of(cells).map(Wording::printable).toList();
  }

  private static String rest(int more, String advice) {
    return more > 0 ? Figures.count(more) + " more are not shown. " + advice : "";
  }
}
