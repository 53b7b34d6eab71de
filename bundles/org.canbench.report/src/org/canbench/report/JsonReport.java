package org.canbench.report;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.installation.BusChoice;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;

/**
 * The fields of results.json. They are a file format: fields may be added, but any other change
 * needs a new version.
 *
 * @param ended empty while the run goes on
 */
public record JsonReport(
    RunResult run,
    BusChoice buses,
    ZonedDateTime started,
    Optional<ZonedDateTime> ended,
    Map<String, String> hashes) {
  public static final String FILE = "results.json";
  public static final int VERSION = 1;

  public void describe(Json json) {
    json.put("version", VERSION)
        .put("unit", run.unit())
        .put("verdict", run.verdict())
        .put("started", textOf(started))
        .put("ended", ended.map(JsonReport::textOf))
        .put("mode", buses.mode())
        .put("buses", buses.toString())
        .object("sources", all -> hashes.forEach(all::put))
        .texts("faults", run.faults())
        .list("tests", run.tests(), JsonReport::test);
  }

  private static String textOf(ZonedDateTime time) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.truncatedTo(ChronoUnit.MILLIS));
  }

  private static void test(Json json, TestResult result) {
    json.put("file", result.test().file())
        .put("title", result.test().title())
        .put("verdict", result.verdict())
        .put("ending", result.ending())
        .put("seconds", seconds(result.duration()))
        .object(
            "parameters",
            all ->
                result
                    .test()
                    .argumentsByName()
                    .forEach((name, value) -> all.object(name, item -> valueWithUnit(item, value))))
        .list(
            "identities",
            result.identities().keySet().stream().sorted().toList(),
            (item, node) -> item.put("node", node).identity(result.identities().get(node)))
        .object("instruments", all -> new TreeMap<>(result.instruments()).forEach(all::put))
        .safeStates(result.safeStates())
        .texts("warnings", result.warnings())
        .texts("emergencies", result.emergencies())
        .texts("log", result.log())
        .put("checkCount", result.checks().count())
        .put("failedCount", result.checks().failed())
        .list("checks", result.measurements(), JsonReport::check);
  }

  private static void check(Json json, Measurement point) {
    value(json.put("name", point.name()), point.value())
        .put("unit", CsvReport.unitOf(point))
        .number("low", point.low().map(CsvReport::amountOf))
        .number("high", point.high().map(CsvReport::amountOf))
        .put("passed", point.passed())
        .put("time", seconds(point.time()))
        .list(
            "sweep",
            point.sweep(),
            (item, coordinate) ->
                valueWithUnit(item.put("name", coordinate.name()), coordinate.value()));
  }

  private static void valueWithUnit(Json json, Value value) {
    value(json, value).put("unit", value instanceof Quantity number ? number.unit().symbol() : "");
  }

  private static Json value(Json json, Value value) {
    if (value instanceof Quantity number) {
      return json.put("value", CsvReport.amountOf(number));
    }
    if (value instanceof Value.Invalid invalid) {
      return json.put("value", Optional.empty()).put("invalid", invalid.reason());
    }
    return value instanceof Value.Flag flag
        ? json.put("value", flag.set())
        : json.put("value", value.toString());
  }

  private static BigDecimal seconds(Duration time) {
    return new BigDecimal(Wording.seconds(time));
  }
}
