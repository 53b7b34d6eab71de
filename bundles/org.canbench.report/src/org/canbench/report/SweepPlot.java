package org.canbench.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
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

  private static final int MOST_DOTS = 300;
  private static final int LONGEST_LEGEND = 12;
  private static final int ROOMY_HEIGHT = 240;

  record Palette(int paper, int ink, int rule, int limit, int other, List<Integer> lines) {}

  static final Palette LIGHT =
      new Palette(
          0xFFFFFF,
          0x000000,
          0xC0C0C0,
          0xB3261E,
          0xC77700,
          List.of(0x1F5FA8, 0x1B8A6B, 0x8656B8, 0xC77700, 0x555F6B));
  private static final Palette DARK =
      new Palette(
          0x1E1F22,
          0xDDDDDD,
          0x55585D,
          0xFF8A80,
          0xFFB74D,
          List.of(0x70B0FF, 0x70D0A8, 0xD090F0, 0xFFB74D, 0xB0B8C4));

  private final XYSeriesCollection data = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();

  private final List<Measurement> own;
  private final List<Measurement> compared;
  private final String comparedRun;
  private final Palette palette;

  /** A low plot names only its curves, and a single one not at all. */
  private final boolean cramped;

  private final XYPlot plot;

  SweepPlot(Series series, Optional<SweepPicture.Other> other, int height, boolean dark) {
    cramped = height < ROOMY_HEIGHT;
    palette = dark ? DARK : LIGHT;
    own = plottable(series);
    compared = other.map(run -> inUnitsOf(series, run.series())).orElse(List.of());
    comparedRun = other.map(SweepPicture.Other::run).orElse("");
    List<List<Measurement>> curves = curvesOf(own);
    List<List<Measurement>> others = curvesOf(compared);
    for (int i = 0; i < others.size(); i++) {
      // Of several curves, those that belong together share a colour.
      int line =
          addLine(
              labelOf(others.get(i), comparedRun),
              others.get(i),
              curves.size() == 1 ? new Color(palette.other) : colourOf(i),
              i);
      renderer.setSeriesStroke(line, dashed(1.8f, 2, 3));
      renderer.setSeriesShape(line, new Rectangle2D.Double(-3, -3, 6, 6));
      renderer.setSeriesShapesFilled(line, false);
    }
    for (int i = 0; i < curves.size(); i++) {
      addLine(labelOf(curves.get(i), ""), curves.get(i), colourOf(i), i);
      addLimits(curves.get(i), i == 0 && !cramped);
    }
    int failed =
        add(
            "failed",
            Stream.concat(own.stream(), compared.stream())
                .filter(point -> !point.passed())
                .toList(),
            SweepPlot::measured,
            new Color(palette.limit),
            !cramped);
    renderer.setSeriesLinesVisible(failed, false);
    renderer.setSeriesShape(failed, new Ellipse2D.Double(-5, -5, 10, 10));
    renderer.setDrawSeriesLineAsPath(true);
    NumberAxis x =
        isLogarithmic(curves.get(0))
                && Stream.concat(own.stream(), compared.stream())
                    .allMatch(point -> positionOf(point) > 0)
            ? new LogarithmicAxis("")
            : new NumberAxis();
    label(
        x, innermost(own.get(0)).name(), innermost(own.get(0)).value().quantity().unit(), palette);
    NumberAxis y = new FittedAxis();
    label(y, series.name(), own.get(0).value().quantity().unit(), palette);
    plot = new XYPlot(data, x, y, renderer);
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    plot.setBackgroundPaint(new Color(palette.paper));
    plot.setDomainGridlinePaint(new Color(palette.rule));
    plot.setRangeGridlinePaint(new Color(palette.rule));
  }

  JFreeChart chart() {
    JFreeChart chart = new JFreeChart(null, null, plot, true);
    chart.setBackgroundPaint(new Color(palette.paper));
    chart.getLegend().setBackgroundPaint(new Color(palette.paper));
    chart.getLegend().setVisible(!cramped || plot.getLegendItems().getItemCount() > 1);
    chart.getLegend().setItemPaint(new Color(palette.ink));
    return chart;
  }

  /** For after the chart is drawn, with the area inside its axes. */
  List<SweepPicture.Dot> dotsIn(Rectangle2D area) {
    return Stream.concat(
            own.stream().map(point -> dotOf(point, area, "")),
            compared.stream().map(point -> dotOf(point, area, comparedRun)))
        .toList();
  }

  private SweepPicture.Dot dotOf(Measurement point, Rectangle2D area, String run) {
    Quantity value = point.value().quantity();
    return new SweepPicture.Dot(
        plot.getDomainAxis().valueToJava2D(positionOf(point), area, plot.getDomainAxisEdge()),
        plot.getRangeAxis()
            .valueToJava2D(value.amount().doubleValue(), area, plot.getRangeAxisEdge()),
        innermost(point).value().quantity(),
        value,
        run);
  }

  /** The points of another run in the units of this one's axes, as far as they fit them. */
  static List<Measurement> inUnitsOf(Series series, Series other) {
    Measurement model = plottable(series).get(0);
    List<Measurement> points = new ArrayList<>();
    for (Measurement point : plottable(other)) {
      Optional<Quantity> x = inUnitOf(innermost(model).value(), innermost(point).value());
      Optional<Quantity> y = inUnitOf(model.value(), point.value());
      if (x.isPresent() && y.isPresent()) {
        List<Measurement.Coordinate> sweep = new ArrayList<>(point.sweep());
        sweep.set(sweep.size() - 1, new Measurement.Coordinate(innermost(point).name(), x.get()));
        points.add(
            new Measurement(
                point.name(),
                point.location(),
                point.time(),
                point.traceTime(),
                sweep,
                y.get(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                point.expected(),
                point.passed()));
      }
    }
    return points;
  }

  /** A unit that was read from a file may be known only by its symbol. */
  private static Optional<Quantity> inUnitOf(Value model, Value value) {
    Unit wanted = model.quantity().unit();
    Unit given = value.quantity().unit();
    if (given.symbol().equals(wanted.symbol())) {
      return Optional.of(new Quantity(value.quantity().amount(), wanted));
    }
    return Optional.of(value.quantity())
        .filter(
            any ->
                given.isLike(wanted)
                    && Stream.of(given, wanted)
                        .allMatch(unit -> Units.parse(unit.symbol()).isPresent()))
        .map(number -> number.in(wanted));
  }

  /** A sweep that is run again and again would draw the same limits thousands of times. */
  private static List<Measurement> withDistinctLimits(List<Measurement> points) {
    record Limits(Value position, Optional<Quantity> low, Optional<Quantity> high) {}
    Set<Limits> seen = new HashSet<>();
    return points.stream()
        .filter(point -> seen.add(new Limits(innermost(point).value(), point.low(), point.high())))
        .toList();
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

  private static List<Measurement.Coordinate> outer(Measurement point) {
    return point.sweep().subList(0, point.sweep().size() - 1);
  }

  private static List<List<Measurement>> curvesOf(List<Measurement> points) {
    return List.copyOf(
        points.stream()
            .collect(
                Collectors.groupingBy(SweepPlot::outer, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private static String labelOf(List<Measurement> curve, String run) {
    String label =
        Stream.concat(
                outer(curve.get(0)).stream().map(Measurement.Coordinate::toString), Stream.of(run))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return label.isEmpty() ? "measured" : label;
  }

  private Color colourOf(int curve) {
    return new Color(palette.lines.get(curve % palette.lines.size()));
  }

  private static BasicStroke dashed(float width, float dash, float gap) {
    return new BasicStroke(
        width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {dash, gap}, 0);
  }

  private int addLine(String label, List<Measurement> points, Color colour, int number) {
    int line = add(label, points, SweepPlot::measured, colour, number < LONGEST_LEGEND);
    renderer.setSeriesShape(line, new Ellipse2D.Double(-2.5, -2.5, 5, 5));
    renderer.setSeriesShapesVisible(line, points.size() <= MOST_DOTS);
    renderer.setSeriesStroke(line, new BasicStroke(1.8f));
    return line;
  }

  private void addLimits(List<Measurement> curve, boolean inLegend) {
    List<Measurement> points = withDistinctLimits(curve);
    Color colour = new Color(palette.limit);
    for (int limit :
        List.of(
            add("lower limit", points, Measurement::low, colour, inLegend),
            add("upper limit", points, Measurement::high, colour, inLegend))) {
      renderer.setSeriesShapesVisible(limit, false);
      renderer.setSeriesStroke(limit, dashed(1.4f, 6, 4));
    }
    int wanted = add("wanted", points, Measurement::wanted, new Color(palette.ink), inLegend);
    renderer.setSeriesShapesVisible(wanted, false);
    renderer.setSeriesStroke(wanted, dashed(1.2f, 2, 3));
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

  static void label(NumberAxis axis, String name, Unit unit, Palette palette) {
    axis.setLabel(unit.symbol().isEmpty() ? name : name + " [" + unit.symbol() + "]");
    axis.setLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    axis.setTickLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    axis.setLabelPaint(new Color(palette.ink));
    axis.setTickLabelPaint(new Color(palette.ink));
    axis.setAutoRangeIncludesZero(false);
  }
}
