package org.canbench.report;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.runner.BusChoice;
import org.canbench.runner.Measurement;
import org.canbench.runner.RunResult;
import org.canbench.runner.TestResult;

/** One row for each check, as RFC 4180 has it. Each sweep variable gets a column at the end. */
public final class CsvReport {
  private static final List<String> HEADER =
      List.of("file", "test", "check", "time_s", "value", "unit", "low", "high", "result", "mode");
  private static final MathContext DIGITS = new MathContext(12);

  private CsvReport() {}

  static String of(RunResult run, BusChoice buses) {
    List<String> variables =
        run.tests().stream()
            .flatMap(test -> test.measurements().stream())
            .flatMap(point -> point.sweep().stream())
            .map(CsvReport::column)
            .distinct()
            .toList();
    StringBuilder csv =
        new StringBuilder(
            Stream.concat(HEADER.stream(), variables.stream())
                .map(CsvReport::text)
                .collect(Collectors.joining(",", "", "\r\n")));
    for (TestResult test : run.tests()) {
      for (Measurement point : test.measurements()) {
        Optional<Quantity> inUnit =
            point.value() instanceof Quantity number
                ? Optional.of(number)
                : point.low().or(point::high);
        List<String> cells =
            new ArrayList<>(
                List.of(
                    text(test.test().file()),
                    text(test.test().title()),
                    text(point.name()),
                    Wording.seconds(point.time()),
                    cell(point.value()),
                    text(inUnit.map(number -> number.unit().symbol()).orElse("")),
                    point.low().map(CsvReport::cell).orElse(""),
                    point.high().map(CsvReport::cell).orElse(""),
                    point.passed() ? "pass" : "fail",
                    buses.mode().toString()));
        Map<String, String> coordinates = new HashMap<>();
        point
            .sweep()
            .forEach(coordinate -> coordinates.put(column(coordinate), cell(coordinate.value())));
        variables.forEach(variable -> cells.add(coordinates.getOrDefault(variable, "")));
        csv.append(String.join(",", cells)).append("\r\n");
      }
    }
    return csv.toString();
  }

  private static String column(Measurement.Coordinate coordinate) {
    return coordinate.name()
        + (coordinate.value() instanceof Quantity number && !number.unit().equals(Unit.NONE)
            ? " [" + number.unit().symbol() + "]"
            : "");
  }

  private static String cell(Value value) {
    if (value instanceof Quantity number) {
      return (number.isWhole() ? number.amount() : number.amount().round(DIGITS))
          .stripTrailingZeros()
          .toPlainString();
    }
    return text(value.toString());
  }

  /** An apostrophe keeps a spreadsheet from taking the text for a formula. */
  public static String text(String text) {
    String inert = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    return inert.chars().anyMatch(c -> ",;\"\r\n".indexOf(c) >= 0)
        ? '"' + inert.replace("\"", "\"\"") + '"'
        : inert;
  }
}
