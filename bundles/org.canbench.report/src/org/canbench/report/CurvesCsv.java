package org.canbench.report;

import java.util.stream.Collectors;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.model.file.CsvText;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Plot;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;

/** The numbers behind the report's curves: one row for each sample that it draws. */
final class CurvesCsv {
  static final String FILE = "curves.csv";

  private CurvesCsv() {}

  static boolean isNeededFor(RunResult run) {
    return run.tests().stream().anyMatch(test -> !test.plots().isEmpty());
  }

  static String of(RunResult run) {
    StringBuilder text = new StringBuilder("file,test,curve,number,sweep,time_s,value,unit\r\n");
    for (TestResult test : run.tests()) {
      for (int i = 0; i < test.plots().size(); i++) {
        addRows(text, test, i);
      }
    }
    return text.toString();
  }

  private static void addRows(StringBuilder text, TestResult test, int index) {
    Plot plot = test.plots().get(index);
    Curve curve = plot.curve();
    String head =
        String.join(
            ",",
            CsvText.of(test.test().file()),
            CsvText.of(test.test().title()),
            CsvText.of(plot.name()),
            Integer.toString(index + 1),
            CsvText.of(
                plot.sweep().stream()
                    .map(Measurement.Coordinate::toString)
                    .collect(Collectors.joining(", "))));
    String unit = CsvText.of(curve.unit().symbol());
    for (int i = 0; i < curve.size(); i++) {
      text.append(String.join(",", head, cell(curve.secondsAt(i)), cell(curve.amountAt(i)), unit))
          .append("\r\n");
    }
  }

  /** Empty for a gap. */
  private static String cell(double number) {
    return Curve.rounded(number, Unit.NONE) instanceof Quantity known ? known.exactText() : "";
  }
}
