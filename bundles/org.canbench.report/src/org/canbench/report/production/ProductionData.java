package org.canbench.report.production;

import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.canbench.model.file.CsvText;
import org.canbench.report.Json;

/** A summary for spreadsheets and programs, with every row. */
public final class ProductionData {
  private static final int DIGITS = 12;

  private ProductionData() {}

  public static String csv(Production production) {
    Yield total = production.total();
    // Each row has these, so that the file stays one table.
    String ofAllRuns =
        modeOf(production)
            + ","
            + cells(
                total.units(),
                100.0 * total.passedFirst() / total.units(),
                100.0 * total.passedInTheEnd() / total.units());
    return production.checks.stream()
        .map(check -> rowOf(check) + "," + ofAllRuns + "\r\n")
        .collect(
            Collectors.joining(
                "",
                "file,test,check,at,unit,count,failed,mean,std_dev,min,max,low,high,limits_vary,cpk,slope_per_run,trend,mode,units,yield_first_try_percent,yield_in_the_end_percent\r\n",
                ""));
  }

  private static String rowOf(CheckStatistics check) {
    CheckHistory.Key key = check.key();
    return String.join(
        ",",
        Stream.of(key.test().file(), key.test().title(), key.numberedName(), key.at(), key.unit())
            .map(CsvText::of)
            .collect(Collectors.joining(",")),
        cells(
            check.count(),
            check.failed(),
            check.mean(),
            check.deviation(),
            check.min(),
            check.max(),
            check.low(),
            check.high()),
        Boolean.toString(check.limitsVary()),
        cells(check.cpk(), check.slope()),
        check.trend());
  }

  private static String cells(double... numbers) {
    return DoubleStream.of(numbers)
        .mapToObj(number -> Figures.rounded(number, DIGITS))
        .collect(Collectors.joining(","));
  }

  public static void describe(Json json, Production production) {
    json.put("mode", modeOf(production))
        .put("runCount", production.runCount())
        .put("otherModeRunCount", production.gaps.otherRuns())
        .object(
            "verdicts",
            all ->
                production
                    .verdicts()
                    .forEach((verdict, count) -> all.put(verdict.toString(), count)));
    describe(json, production.total());
    json.list(
            "days",
            production.days().entrySet(),
            (item, day) -> describe(item.put("day", day.getKey().toString()), day.getValue()))
        .list(
            "failures",
            production.failures(),
            (item, failure) ->
                describe(item, failure.test())
                    .put("check", failure.cause())
                    .put("runCount", failure.runs()))
        .list("checks", production.checks, ProductionData::describe)
        .list(
            "units",
            production.units,
            (item, unit) ->
                item.put("unit", unit.name())
                    .put("runCount", unit.runs())
                    .put("passedFirst", unit.passedFirst())
                    .put("passedInTheEnd", unit.passedInTheEnd()));
  }

  private static String modeOf(Production production) {
    return production.simulated ? "simulated" : "live";
  }

  private static void describe(Json json, Yield counts) {
    json.put("unitCount", counts.units())
        .put("passedFirst", counts.passedFirst())
        .put("passedInTheEnd", counts.passedInTheEnd());
  }

  private static Json describe(Json json, TestName test) {
    return json.put("file", test.file()).put("test", test.title());
  }

  private static void describe(Json json, CheckStatistics check) {
    describe(json, check.key().test())
        .put("check", check.key().numberedName())
        .put("at", check.key().at())
        .put("unit", check.key().unit())
        .put("count", check.count())
        .put("failed", check.failed())
        .put("mean", check.mean())
        .put("stdDev", check.deviation())
        .put("min", check.min())
        .put("max", check.max())
        .put("low", check.low())
        .put("high", check.high())
        .put("limitsVary", check.limitsVary())
        .put("cpk", check.cpk())
        .put("slopePerRun", check.slope())
        .put("trend", check.trend());
  }
}
