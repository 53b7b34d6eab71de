package org.canbench.report;

import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.runner.result.Measurement;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws a check against its innermost sweep, with a line for each point of the outer ones. */
final class SweepPlot {
  static final int WIDTH = 860;
  static final int HEIGHT = 400;
  static final int STACKED_HEIGHT = 300;

  /** Pixels for each pixel of the page, so that prints and dense screens stay sharp. */
  private static final int DENSITY = 2;

  private static final int MOST_DOTS = 300;
  private static final int LONGEST_LEGEND = 12;
  private static final Color LIMIT = new Color(0xB3261E);
  private static final Color WANTED = new Color(0x303640);
  private static final List<Color> LINES =
      Stream.of(0x1F5FA8, 0x1B8A6B, 0x8656B8, 0xC77700, 0x555F6B).map(Color::new).toList();

  private final XYSeriesCollection data = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();

  private SweepPlot() {}

  /** A sweep that is run again and again would draw the same limits thousands of times. */
  private static List<Measurement> withDistinctLimits(List<Measurement> points) {
    record Limits(Value position, Optional<Quantity> low, Optional<Quantity> high) {}
    Set<Limits> seen = new HashSet<>();
    return points.stream()
        .filter(point -> seen.add(new Limits(innermost(point).value(), point.low(), point.high())))
        .toList();
  }

  /** Draws an empty chart, which loads the fonts and the classes. */
  static void warmUp() {
    png(
        () ->
            new JFreeChart(
                new XYPlot(
                    null, new NumberAxis("x"), new NumberAxis("y"), new XYLineAndShapeRenderer())),
        WIDTH,
        HEIGHT);
  }

  static boolean suits(Series series) {
    return plottable(series).size() >= 2;
  }

  private static List<Measurement> plottable(Series series) {
    return series.points().stream()
        .filter(
            point ->
                !point.sweep().isEmpty()
                    && isDrawable(innermost(point).value())
                    && isDrawable(point.value()))
        .toList();
  }

  /** The chart computes with doubles, and needs room for the span of its axes. */
  static boolean isDrawable(Value value) {
    return value instanceof Quantity number
        && number.amount().precision() - number.amount().scale() < 300;
  }

  private static Measurement.Coordinate innermost(Measurement point) {
    return point.sweep().get(point.sweep().size() - 1);
  }

  /**
   * Empty where Java cannot load fonts, or the chart cannot be drawn. The report must not be lost.
   */
  static Optional<byte[]> png(Series series, int width, int height) {
    return png(() -> chart(series), width, height);
  }

  private static Optional<byte[]> png(Supplier<JFreeChart> chart, int width, int height) {
    try {
      BufferedImage image =
          chart.get().createBufferedImage(width * DENSITY, height * DENSITY, width, height, null);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
        ImageIO.write(image, "png", stream);
      }
      return Optional.of(bytes.toByteArray());
    } catch (IOException
        | RuntimeException
        | LinkageError
        | InternalError
        | AWTError
        | OutOfMemoryError e) {
      return Optional.empty();
    }
  }

  private static JFreeChart chart(Series series) {
    List<Measurement> points = plottable(series);
    SweepPlot drawing = new SweepPlot();
    Map<List<Measurement.Coordinate>, List<Measurement>> curves =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> point.sweep().subList(0, point.sweep().size() - 1),
                    LinkedHashMap::new,
                    Collectors.toList()));
    int number = 0;
    for (Map.Entry<List<Measurement.Coordinate>, List<Measurement>> curve : curves.entrySet()) {
      String label =
          curve.getKey().isEmpty()
              ? "measured"
              : curve.getKey().stream()
                  .map(Measurement.Coordinate::toString)
                  .collect(Collectors.joining(", "));
      drawing.addCurve(label, curve.getValue(), number++);
    }
    int failed =
        drawing.add(
            "failed",
            points.stream().filter(point -> !point.passed()).toList(),
            SweepPlot::measured,
            LIMIT,
            true);
    drawing.renderer.setSeriesLinesVisible(failed, false);
    drawing.renderer.setSeriesShape(failed, new Ellipse2D.Double(-5, -5, 10, 10));
    NumberAxis x =
        isLogarithmic(curves.values().iterator().next())
                && points.stream().allMatch(point -> positionOf(point) > 0)
            ? new LogarithmicAxis("")
            : new NumberAxis();
    label(x, innermost(points.get(0)).name(), innermost(points.get(0)).value());
    NumberAxis y = new NumberAxis();
    label(y, series.name(), points.get(0).value());
    XYPlot plot = new XYPlot(drawing.data, x, y, drawing.renderer);
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    JFreeChart chart = new JFreeChart(null, null, plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    return chart;
  }

  private void addCurve(String label, List<Measurement> points, int number) {
    int line =
        add(
            label,
            points,
            SweepPlot::measured,
            LINES.get(number % LINES.size()),
            number < LONGEST_LEGEND);
    renderer.setSeriesShape(line, new Ellipse2D.Double(-2.5, -2.5, 5, 5));
    renderer.setSeriesShapesVisible(line, points.size() <= MOST_DOTS);
    renderer.setSeriesStroke(line, new BasicStroke(1.8f));
    for (int limit :
        List.of(
            add("lower limit", withDistinctLimits(points), Measurement::low, LIMIT, number == 0),
            add(
                "upper limit",
                withDistinctLimits(points),
                Measurement::high,
                LIMIT,
                number == 0))) {
      renderer.setSeriesShapesVisible(limit, false);
      renderer.setSeriesStroke(
          limit,
          new BasicStroke(
              1.4f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0));
    }
    int wanted =
        add("wanted", withDistinctLimits(points), Measurement::wanted, WANTED, number == 0);
    renderer.setSeriesShapesVisible(wanted, false);
    renderer.setSeriesStroke(
        wanted,
        new BasicStroke(
            1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {2, 3}, 0));
    renderer.setDrawSeriesLineAsPath(true);
  }

  private int add(
      String label,
      List<Measurement> points,
      Function<Measurement, Optional<Quantity>> height,
      Color color,
      boolean inLegend) {
    int index = data.getSeriesCount();
    // Keys must differ, though labels repeat.
    XYSeries line = new XYSeries(index, false);
    line.setDescription(label);
    for (int i = 0; i < points.size(); i++) {
      double x = positionOf(points.get(i));
      // No line leads back to the start of the next round.
      if (i > 0 && x == positionOf(points.get(0))) {
        line.add(x, Double.NaN, false);
      }
      height
          .apply(points.get(i))
          .filter(SweepPlot::isDrawable)
          .ifPresent(value -> line.add(x, value.amount().doubleValue(), false));
    }
    data.addSeries(line);
    renderer.setLegendItemLabelGenerator(
        (dataset, series) -> data.getSeries(series).getDescription());
    renderer.setSeriesPaint(index, color);
    renderer.setSeriesVisibleInLegend(
        index, inLegend && points.stream().anyMatch(point -> height.apply(point).isPresent()));
    return index;
  }

  private static Optional<Quantity> measured(Measurement point) {
    return Optional.of(point.value().quantity());
  }

  private static double positionOf(Measurement point) {
    return innermost(point).value().quantity().amount().doubleValue();
  }

  /** Whether the points keep one ratio, and span enough for a logarithmic axis to have labels. */
  private static boolean isLogarithmic(List<Measurement> points) {
    double[] x = points.stream().mapToDouble(SweepPlot::positionOf).toArray();
    return x.length > 2
        && Math.abs(Math.log10(x[x.length - 1] / x[0])) >= 1
        && IntStream.range(2, x.length)
            .allMatch(i -> Math.abs(x[i] / x[i - 1] / (x[1] / x[0]) - 1) < 1e-6);
  }

  private static void label(NumberAxis axis, String name, Value sample) {
    String unit = sample.quantity().unit().symbol();
    axis.setLabel(unit.isEmpty() ? name : name + " [" + unit + "]");
    axis.setLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    axis.setTickLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    axis.setAutoRangeIncludesZero(false);
  }
}
