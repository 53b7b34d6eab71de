package org.canbench.ui.bench.live;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.canbench.installation.live.History;
import org.canbench.installation.live.Sample;
import org.canbench.installation.live.Watch;
import org.canbench.installation.live.Watches;
import org.canbench.trace.decode.Reading;
import org.canbench.ui.Colours;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;

/** The recent past of some watches, one lane each, with the present at the right. */
final class StripChart extends Canvas {
  static final List<Duration> SPANS =
      List.of(Duration.ofSeconds(10), Duration.ofMinutes(1), Duration.ofMinutes(10));
  private static final int LEFT = 70;
  private static final int RIGHT = 8;
  private static final int TICKS = 5;
  private static final int[] LIGHT = {0x1560BD, 0xC84000, 0x208030, 0x8A30B0};
  private static final int[] DARK = {0x70B0FF, 0xFFA060, 0x70D080, 0xD090F0};

  private final Watches watches;
  private List<Watch> plotted = List.of();
  private Duration span = SPANS.get(0);

  StripChart(Composite parent, Watches watches) {
    super(parent, SWT.DOUBLE_BUFFERED);
    this.watches = watches;
    addListener(SWT.Paint, event -> paint(event.gc));
  }

  static String textOf(Duration time) {
    return time.toSeconds() % 60 == 0 ? time.toMinutes() + " min" : time.toSeconds() + " s";
  }

  void show(List<Watch> chosen, Duration time) {
    plotted = chosen;
    span = time;
    redraw();
  }

  private void paint(GC gc) {
    Rectangle area = getClientArea();
    gc.setBackground(Colours.paper());
    gc.fillRectangle(area);
    int line = gc.getFontMetrics().getHeight();
    int bottom = area.height - line;
    int width = area.width - LEFT - RIGHT;
    int lanes = Math.min(plotted.size(), Math.max(1, bottom / (line + 6)));
    if (lanes == 0 || width < 2) {
      return;
    }
    for (int tick = 0; tick <= TICKS; tick++) {
      int x = LEFT + width * tick / TICKS;
      String label =
          tick == TICKS
              ? watches.isRunning() ? "now" : "stopped"
              : "-" + textOf(span.multipliedBy(TICKS - tick).dividedBy(TICKS));
      gc.setForeground(Colours.rule());
      gc.drawLine(x, 0, x, bottom);
      gc.setForeground(Colours.ink());
      int length = gc.stringExtent(label).x;
      gc.drawString(label, Math.min(x - length / 2, area.width - length), bottom, true);
    }
    if (lanes < plotted.size()) {
      gc.drawString("+" + (plotted.size() - lanes), 2, bottom, true);
    }
    int height = bottom / lanes;
    for (int i = 0; i < lanes; i++) {
      paintLane(
          gc,
          plotted.get(i),
          new Rectangle(LEFT, i * height + 1, width, height - 4),
          Colours.of(LIGHT[i % LIGHT.length], DARK[i % DARK.length]));
    }
  }

  private void paintLane(GC gc, Watch watch, Rectangle lane, Color colour) {
    List<History.Column> columns = watches.history(watch).columns(watches.now(), span, lane.width);
    DoubleSummaryStatistics extent =
        columns.stream()
            .flatMapToDouble(column -> DoubleStream.of(column.lowest(), column.highest()))
            .filter(Double::isFinite)
            .summaryStatistics();
    double range = extent.getMax() - extent.getMin();
    gc.setForeground(Colours.rule());
    gc.drawRectangle(lane);
    gc.setForeground(colour);
    paintSteps(
        gc,
        columns,
        lane,
        value ->
            lane.y
                + 2
                + (int)
                    ((lane.height - 4) * (range > 0 ? (extent.getMax() - value) / range : 0.5)));
    String unit =
        watches
            .newest(watch)
            .map(Sample::unit)
            .filter(symbol -> !symbol.isEmpty())
            .map(symbol -> " in " + symbol)
            .orElse("");
    gc.drawString(watch + unit, lane.x + 4, lane.y + 1, true);
    if (extent.getCount() > 0) {
      gc.setForeground(Colours.ink());
      int line = gc.getFontMetrics().getHeight();
      paintLimit(gc, extent.getMax(), range > 0 ? lane.y : lane.y + (lane.height - line) / 2);
      if (range > 0 && lane.height >= 2 * line - 4) {
        paintLimit(gc, extent.getMin(), lane.y + lane.height - line + 2);
      }
    }
  }

  private static void paintLimit(GC gc, double value, int y) {
    String text = Reading.textOf(new BigDecimal(value).round(new MathContext(5)).doubleValue());
    text = gc.stringExtent(text).x > LEFT - 6 ? String.format(Locale.ROOT, "%.1e", value) : text;
    gc.drawString(text, LEFT - 4 - gc.stringExtent(text).x, y, true);
  }

  /** A value holds until the next one comes. Where there is none, the line has a gap. */
  private static void paintSteps(
      GC gc, List<History.Column> columns, Rectangle lane, DoubleToIntFunction yOf) {
    IntStream.Builder points = IntStream.builder();
    for (int i = 0; i < columns.size(); i++) {
      History.Column column = columns.get(i);
      int x = lane.x + column.index();
      if (Double.isFinite(column.lowest())) {
        points
            .add(x)
            .add(yOf.applyAsInt(column.lowest()))
            .add(x)
            .add(yOf.applyAsInt(column.highest()));
      }
      if (Double.isFinite(column.last())) {
        int y = yOf.applyAsInt(column.last());
        int next = i + 1 < columns.size() ? columns.get(i + 1).index() : lane.width;
        points.add(x).add(y).add(lane.x + next).add(y);
      } else {
        gc.drawPolyline(points.build().toArray());
        points = IntStream.builder();
      }
    }
    gc.drawPolyline(points.build().toArray());
  }
}
