package org.canbench.report;

import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.runner.result.Measurement;

/** A check inside two sweeps, as a table whose cells are shaded by value. */
final class HeatMap {
  private static final int MOST_CELLS = 40_000;
  private static final int MOST_LABELS = 16;

  private HeatMap() {}

  /** HTML; empty for any other series. */
  static String of(Series series) {
    List<Measurement> points =
        series.points().stream().filter(point -> SweepPlot.isDrawable(point.value())).toList();
    if (series.variables().size() != 2 || points.size() < 2 || !series.isWhole()) {
      return "";
    }
    List<Value> columns =
        points.stream().map(point -> point.sweep().get(1).value()).distinct().toList();
    Map<Value, Map<Value, Measurement>> rows = new LinkedHashMap<>();
    // Of several checks at one point, a failed one shows.
    points.forEach(
        point ->
            rows.computeIfAbsent(point.sweep().get(0).value(), key -> new HashMap<>())
                .merge(
                    point.sweep().get(1).value(),
                    point,
                    (old, later) -> old.passed() ? later : old));
    if ((long) rows.size() * columns.size() > MOST_CELLS) {
      return "";
    }
    DoubleSummaryStatistics extent =
        points.stream().mapToDouble(HeatMap::numberOf).summaryStatistics();
    int labelEvery = (columns.size() + MOST_LABELS - 1) / MOST_LABELS;
    StringBuilder html = new StringBuilder("<table class=\"map\">\n<tr><th></th>");
    for (int i = 0; i < columns.size(); i += labelEvery) {
      html.append(
          "<th colspan=\""
              + Math.min(labelEvery, columns.size() - i)
              + "\">"
              + shortText(columns.get(i), 3)
              + "</th>");
    }
    rows.forEach(
        (row, cells) -> {
          html.append("</tr>\n<tr><th>" + shortText(row, 4) + "</th>");
          columns.forEach(
              column ->
                  html.append(
                      cells.containsKey(column)
                          ? cell(cells.get(column), extent, labelEvery == 1)
                          : "<td></td>"));
        });
    String unit = points.get(0).value().quantity().unit().symbol();
    return html
        + "</tr>\n</table>\n<p>"
        + Wording.escape(
            String.format(
                Locale.ROOT,
                "%s down, %s across. From pale at %.6g %s to blue at %.6g %s; a red frame marks a"
                    + " failure.",
                series.variables().get(0),
                series.variables().get(1),
                extent.getMin(),
                unit,
                extent.getMax(),
                unit))
        + "</p>\n";
  }

  private static double numberOf(Measurement point) {
    return point.value().quantity().amount().doubleValue();
  }

  private static String cell(Measurement point, DoubleSummaryStatistics extent, boolean labelled) {
    double share =
        extent.getMax() == extent.getMin()
            ? 0
            : (numberOf(point) - extent.getMin()) / (extent.getMax() - extent.getMin());
    return String.format(
        Locale.ROOT,
        "<td%s style=\"background: rgb(%.0f,%.0f,%.0f)\" title=\"%s\">%s</td>",
        point.passed() ? "" : " class=\"bad\"",
        255 - 160 * share,
        250 - 90 * share,
        215 + 15 * share,
        Wording.escape(point.toString()),
        labelled ? shortText(Quantity.of(point.value().quantity().amount()), 4) : "");
  }

  private static String shortText(Value value, int digits) {
    return Wording.escape(
        (value instanceof Quantity number
                ? number.with(number.amount().round(new MathContext(digits)))
                : value)
            .toString());
  }
}
