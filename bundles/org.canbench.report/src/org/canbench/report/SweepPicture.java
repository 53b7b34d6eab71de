package org.canbench.report;

import java.awt.AWTError;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.canbench.device.value.Quantity;
import org.jfree.chart.ChartRenderingInfo;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;

/**
 * The plot of a sweep as an image, with the places of its points.
 *
 * @param top of the area inside the axes, in pixels of the page like all places
 */
public record SweepPicture(byte[] png, int top, int bottom, List<Dot> dots) {
  /** Pixels for each pixel of the page, so that prints and dense screens stay sharp. */
  private static final int DENSITY = 2;

  /** A measured point. {@code run} is empty unless it belongs to the run that is compared. */
  public record Dot(double x, double y, Quantity position, Quantity value, String run) {}

  /** The same check in another run, and what to call that run. */
  public record Other(String run, Series series) {}

  /**
   * Empty where Java cannot load fonts, or the chart cannot be drawn. The report must not be lost.
   */
  public static Optional<SweepPicture> draw(
      Series series, Optional<Other> other, int width, int height, boolean dark) {
    return attempt(
        () -> {
          SweepPlot plot = new SweepPlot(series, other, height, dark);
          ChartRenderingInfo layout = new ChartRenderingInfo(null);
          byte[] png = png(plot.chart(), width, height, layout);
          Rectangle2D area = layout.getPlotInfo().getDataArea();
          return new SweepPicture(
              png, (int) area.getMinY(), (int) area.getMaxY(), plot.dotsIn(area));
        });
  }

  /** Whether both have points whose units fit into one plot. */
  public static boolean canCompare(Series series, Series other) {
    return SweepPlot.suits(series) && !SweepPlot.inUnitsOf(series, other).isEmpty();
  }

  /** Draws an empty chart, which loads the fonts and the classes. */
  static void warmUp() {
    attempt(
        () ->
            png(
                new JFreeChart(
                    new XYPlot(
                        null,
                        new NumberAxis("x"),
                        new NumberAxis("y"),
                        new XYLineAndShapeRenderer())),
                SweepPlot.WIDTH,
                SweepPlot.HEIGHT,
                null));
  }

  static <T> Optional<T> attempt(Supplier<T> drawing) {
    try {
      return Optional.of(drawing.get());
    } catch (RuntimeException | LinkageError | InternalError | AWTError | OutOfMemoryError e) {
      return Optional.empty();
    }
  }

  static byte[] png(JFreeChart chart, int width, int height, ChartRenderingInfo layout) {
    BufferedImage image =
        new BufferedImage(width * DENSITY, height * DENSITY, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D pen = image.createGraphics();
    // The chart would fill its paper with smoothing, which takes longer than all its lines.
    pen.setPaint(chart.getBackgroundPaint());
    pen.fillRect(0, 0, image.getWidth(), image.getHeight());
    chart.setBackgroundPaint(null);
    chart.getPlot().setBackgroundPaint(null);
    pen.scale(DENSITY, DENSITY);
    chart.draw(pen, new Rectangle2D.Double(0, 0, width, height), layout);
    pen.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
