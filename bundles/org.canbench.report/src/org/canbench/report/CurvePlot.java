package org.canbench.report;

import com.google.common.collect.Lists;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.device.value.Curve;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Unit;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Plot;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws curves of one name against their time, with a line for each. */
record CurvePlot(List<Plot> plots) {
  private static final int MOST_DOTS = 120;

  /** Curves with one name and unit share a picture, as far as its colours tell them apart. */
  static List<CurvePlot> of(List<Plot> plots) {
    record Kind(String name, Unit unit) {}
    List<CurvePlot> pictures = new ArrayList<>();
    plots.stream()
        .collect(
            Collectors.groupingBy(
                plot -> new Kind(plot.name(), plot.curve().unit()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(
            alike ->
                Lists.partition(alike, SweepPlot.LIGHT.lines().size())
                    .forEach(some -> pictures.add(new CurvePlot(some))));
    return pictures;
  }

  String name() {
    return plots.get(0).name();
  }

  /** A PNG; empty if Java has no fonts. */
  Optional<byte[]> png(int width, int height) {
    return SweepPicture.attempt(() -> SweepPicture.png(chart(), width, height, null));
  }

  private JFreeChart chart() {
    Unit time = timeUnit();
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    for (int i = 0; i < plots.size(); i++) {
      Curve curve = plots.get(i).curve();
      XYSeries line = new XYSeries(i, false);
      for (int sample = 0; sample < curve.size(); sample++) {
        line.add(
            curve.secondsAt(sample) / time.factor().doubleValue(), curve.amountAt(sample), false);
      }
      data.addSeries(line);
      renderer.setSeriesPaint(i, new Color(SweepPlot.LIGHT.lines().get(i)));
      renderer.setSeriesStroke(
          i, new BasicStroke(1.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
      renderer.setSeriesShape(i, new Ellipse2D.Double(-2, -2, 4, 4));
      renderer.setSeriesShapesVisible(i, curve.size() <= MOST_DOTS);
    }
    renderer.setLegendItemLabelGenerator((dataset, line) -> labelOf(line));
    NumberAxis x = new NumberAxis();
    NumberAxis y = new FittedAxis();
    SweepPlot.label(x, "time", time, SweepPlot.LIGHT);
    SweepPlot.label(y, name(), plots.get(0).curve().unit(), SweepPlot.LIGHT);
    x.setLowerMargin(0.01);
    x.setUpperMargin(0.02);
    x.setAutoRangeStickyZero(false);
    y.setAutoRangeStickyZero(false);
    XYPlot plot = new XYPlot(data, x, y, renderer);
    plot.setDomainGridlinePaint(new Color(SweepPlot.LIGHT.rule()));
    plot.setRangeGridlinePaint(new Color(SweepPlot.LIGHT.rule()));
    JFreeChart chart =
        new JFreeChart(null, null, plot, plots.size() > 1 || !plots.get(0).sweep().isEmpty());
    chart.setBackgroundPaint(new Color(SweepPlot.LIGHT.paper()));
    return chart;
  }

  private String labelOf(int line) {
    List<Measurement.Coordinate> sweep = plots.get(line).sweep();
    return sweep.isEmpty()
        ? name() + " " + (line + 1)
        : sweep.stream().map(Measurement.Coordinate::toString).collect(Collectors.joining(", "));
  }

  private Unit timeUnit() {
    double span =
        plots.stream()
            .mapToDouble(plot -> plot.curve().end() - plot.curve().start())
            .max()
            .orElseThrow();
    return NumberText.unit(span >= 5 ? "s" : span >= 5e-3 ? "ms" : span >= 5e-6 ? "µs" : "ns");
  }
}
