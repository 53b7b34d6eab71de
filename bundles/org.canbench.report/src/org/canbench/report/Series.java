package org.canbench.report;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.runner.result.Checks;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;

/**
 * The measurements of one check statement, as the rows of a table.
 *
 * @param points all that the tally counts, or of very many a selection
 */
public record Series(String name, List<Measurement> points, Checks.Tally tally) {
  private static final int SIGNIFICANT_DIGITS = 5;

  public static List<Series> of(TestResult result) {

    return of(result.checks());
  }

  static List<Series> of(Checks checks) {
    return checks.kept().stream()
        .collect(Collectors.groupingBy(Checks.Key::of, LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(
            group ->
                new Series(
                    group.getKey().name(), group.getValue(), checks.tallies().get(group.getKey())))
        .toList();
  }

  boolean isWhole() {
    return points.size() == tally.count();
  }

  /** The variables of the sweeps around the check, the outermost first. */
  List<String> variables() {
    return Checks.Key.of(points.get(0)).variables();
  }

  boolean isLike(Series other) {
    return name.equals(other.name) && variables().equals(other.variables());
  }

  public boolean isPlottable() {
    return SweepPlot.suits(this);
  }

  /** A PNG; empty if there is nothing to plot, or Java has no fonts. */
  Optional<byte[]> plot(int width, int height) {
    return isPlottable()
        ? SweepPicture.draw(this, Optional.empty(), width, height, false).map(SweepPicture::png)
        : Optional.empty();
  }

  List<String> header() {
    return Stream.concat(variables().stream(), Stream.of(name, "expected", "result")).toList();
  }

  List<List<String>> rows() {
    List<List<String>> columns = new ArrayList<>();
    IntStream.range(0, variables().size())
        .forEach(
            i ->
                columns.add(
                    aligned(points.stream().map(point -> point.sweep().get(i).value()).toList())));
    List<String> values = aligned(points.stream().map(Measurement::value).toList());
    columns.add(
        IntStream.range(0, points.size())
            .mapToObj(i -> points.get(i).isNearMiss() ? points.get(i).valueText() : values.get(i))
            .toList());
    columns.add(points.stream().map(Measurement::expected).toList());
    columns.add(points.stream().map(point -> Wording.outcome(point.passed())).toList());
    return IntStream.range(0, points.size())
        .mapToObj(row -> columns.stream().map(column -> column.get(row)).toList())
        .toList();
  }

  /** The same number of decimals all down a column, so that the digits line up. */
  private static List<String> aligned(List<Value> values) {
    int decimals =
        values.stream()
            .filter(Quantity.class::isInstance)
            .map(value -> value.quantity().amount().round(new MathContext(SIGNIFICANT_DIGITS)))
            .mapToInt(amount -> amount.stripTrailingZeros().scale())
            .max()
            .orElse(0);
    return values.stream()
        .map(
            value ->
                value instanceof Quantity number
                        && decimals <= 9
                        && number.amount().precision() - number.amount().scale() <= 21
                    ? (number
                                .amount()
                                .setScale(Math.max(0, decimals), RoundingMode.HALF_UP)
                                .toPlainString()
                            + " "
                            + number.unit().symbol())
                        .strip()
                    : value.toString())
        .toList();
  }
}
