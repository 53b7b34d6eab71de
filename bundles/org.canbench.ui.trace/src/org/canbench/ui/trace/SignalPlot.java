package org.canbench.ui.trace;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.DoubleToIntFunction;
import java.util.function.LongConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.canbench.trace.decode.Reading;
import org.canbench.trace.store.Curve;
import org.canbench.trace.store.FrameStore;
import org.canbench.ui.Colours;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;

/** Signals over time, one lane each. The wheel zooms, a drag pans, and a click sets a cursor. */
final class SignalPlot extends Canvas {
  private static final int LEFT = 78;
  private static final int RIGHT = 10;
  private static final int CAPTION = 20;
  private static final int LONG_GAP = 10;
  private static final long SHORTEST = 10_000;
  private static final int[] LIGHT = {0x1560BD, 0xC84000, 0x208030, 0x8A30B0};
  private static final int[] DARK = {0x70B0FF, 0xFFA060, 0x70D080, 0xD090F0};

  /** All that a picture depends on. */
  private record Request(
      FrameStore store, long end, List<String> signals, long from, long to, int width) {}

  private record Picture(Request request, List<Curve> curves) {}

  final PlotCursors cursors = new PlotCursors();
  private final Job thinning = Job.createSystem("Plotting", (ICoreRunnable) monitor -> thin());
  private volatile Request wanted;
  private volatile Picture picture;
  private Picture painted;
  private FrameStore store;
  private List<String> signals = List.of();
  private boolean whole = true;
  private long from;
  private long to = 1;
  private long zero;
  private int pressedAt;
  private int draggedTo;

  /** {@code onPick} gets the position of the frame that a click is nearest to. */
  SignalPlot(Composite parent, LongConsumer onPick) {
    super(parent, SWT.DOUBLE_BUFFERED);
    setToolTipText(
        "Wheel or + and - to zoom, drag or arrows to pan, double-click or Home for all.\n"
            + "Click for cursor A, with Shift for cursor B; Esc removes B.");
    addListener(SWT.Paint, event -> paint(event.gc));
    addListener(SWT.MouseVerticalWheel, event -> zoom(event.x, event.count > 0 ? 0.7 : 1 / 0.7));
    addListener(SWT.MouseDoubleClick, event -> whole = true);
    addListener(
        SWT.MouseDown,
        event -> {
          pressedAt = event.x;
          draggedTo = event.x;
          setFocus();
        });
    addListener(
        SWT.MouseMove,
        event -> {
          if ((event.stateMask & SWT.BUTTON1) != 0 && event.x != draggedTo) {
            pan(draggedTo - event.x);
            draggedTo = event.x;
          }
        });
    addListener(
        SWT.MouseUp,
        event -> {
          if (Math.abs(event.x - pressedAt) < 3) {
            pick(event.x, event.y)
                .ifPresent((event.stateMask & SWT.SHIFT) == 0 ? onPick : this::placeB);
          }
        });
    addListener(SWT.KeyDown, this::press);
    addDisposeListener(event -> thinning.cancel());
  }

  private void placeB(long position) {
    store.frameAt(position).ifPresent(frame -> cursors.placeB(OptionalLong.of(frame.nanos)));
  }

  private void press(Event key) {
    if (key.character == '+' || key.character == '-') {
      zoom(
          cursors.a().isPresent() ? xOf(cursors.a().getAsLong()) : LEFT + width() / 2,
          key.character == '+' ? 0.5 : 2);
    } else if (key.keyCode == SWT.ARROW_LEFT || key.keyCode == SWT.ARROW_RIGHT) {
      pan((key.keyCode == SWT.ARROW_LEFT ? -1 : 1) * width() / 5);
    } else if (key.keyCode == SWT.ESC) {
      cursors.placeB(OptionalLong.empty());
    }
    whole |= key.keyCode == SWT.HOME;
  }

  private int width() {
    return Math.max(2, getClientArea().width - LEFT - RIGHT);
  }

  private int xOf(long nanos) {
    return LEFT
        + (int)
            Math.max(
                -9999, Math.min(99_999, (double) (nanos - from) * (width() - 1) / (to - from)));
  }

  private void zoom(int x, double factor) {
    long centre = from + (long) ((double) (x - LEFT) / width() * (to - from));
    if ((to - from) * factor >= SHORTEST && (to - from) * factor < 1e17) {
      look(centre - (long) ((centre - from) * factor), centre + (long) ((to - centre) * factor));
    }
  }

  private void pan(int pixels) {
    long shift = (long) ((double) pixels / width() * (to - from));
    look(from + shift, to + shift);
  }

  private void look(long start, long end) {
    whole = false;
    from = start;
    to = end;
    redraw();
  }

  void placeCursor(long nanos) {
    cursors.placeA(nanos);
    if (!whole && (nanos < from || nanos > to)) {
      look(nanos - (to - from) / 2, nanos + (to - from) / 2);
    }
    redraw();
  }

  /** The time axis counts from there. */
  void countFrom(long nanos) {
    if (zero != nanos) {
      zero = nanos;
      redraw();
    }
  }

  /** Called regularly. The curves are thinned in the background. */
  void update(FrameStore frames, List<String> chosen, boolean paused) {
    whole |= frames != store;
    store = frames;
    signals = chosen;
    long end = paused && wanted != null && wanted.store == store ? wanted.end : store.end();
    if (whole) {
      from = store.frameAt(store.first()).map(frame -> frame.nanos).orElse(0L);
      to = Math.max(from + 1, store.frameAt(end - 1).map(frame -> frame.nanos).orElse(0L));
    }
    wanted = new Request(store, end, signals, from, to, width());
    if ((picture == null || !picture.request.equals(wanted)) && thinning.getState() == Job.NONE) {
      thinning.schedule();
    }
    if (cursors.update(store, signals) || painted != picture) {
      painted = picture;
      redraw();
    }
  }

  private void thin() {
    Request request = wanted;
    picture =
        new Picture(
            request,
            request.signals.stream()
                .map(
                    signal ->
                        Curve.of(request.store, signal, request.from, request.to, request.width))
                .toList());
  }

  private int xOf(Curve.Column column) {
    Request request = painted.request;
    return xOf(
        request.from
            + (long) ((double) column.index() * (request.to - request.from) / (request.width - 1)));
  }

  private Rectangle lane(int number) {
    int height = (getClientArea().height - 20) / painted.curves.size();
    return new Rectangle(LEFT, number * height + 4, width(), Math.max(4, height - 8));
  }

  /** A click near a spike leads to the frame of the spike. */
  private OptionalLong pick(int x, int y) {
    if (painted == null || painted.curves.isEmpty()) {
      return OptionalLong.empty();
    }
    int number =
        IntStream.range(1, painted.curves.size()).filter(i -> y >= lane(i).y).max().orElse(0);
    Curve curve = painted.curves.get(number);
    DoubleToIntFunction yOf = scaleOf(curve, lane(number));
    ToDoubleFunction<Curve.Column> toLow =
        column -> Math.hypot(4.0 * (xOf(column) - x), yOf.applyAsInt(column.lowest()) - y);
    ToDoubleFunction<Curve.Column> toHigh =
        column -> Math.hypot(4.0 * (xOf(column) - x), yOf.applyAsInt(column.highest()) - y);
    return curve.columns().stream()
        .min(
            Comparator.comparingDouble(
                column -> Math.min(toLow.applyAsDouble(column), toHigh.applyAsDouble(column))))
        .stream()
        .mapToLong(
            column ->
                toLow.applyAsDouble(column) < toHigh.applyAsDouble(column)
                    ? column.lowestAt()
                    : column.highestAt())
        .findFirst();
  }

  private static DoubleSummaryStatistics extentOf(Curve curve) {
    return curve.columns().stream()
        .flatMapToDouble(column -> DoubleStream.of(column.lowest(), column.highest()))
        .summaryStatistics();
  }

  private static DoubleToIntFunction scaleOf(Curve curve, Rectangle lane) {
    DoubleSummaryStatistics extent = extentOf(curve);
    double span = extent.getMax() - extent.getMin();
    // The caption would hide the highest values.
    int top = lane.height > 3 * CAPTION ? CAPTION : 2;
    return value ->
        lane.y
            + top
            + (int) ((lane.height - top - 2) * (span > 0 ? (extent.getMax() - value) / span : 0.5));
  }

  private void paint(GC gc) {
    gc.setBackground(Colours.paper());
    gc.fillRectangle(getClientArea());
    if (painted == null || painted.curves.isEmpty()) {
      return;
    }
    paintTimes(gc);
    for (int i = 0; i < painted.curves.size(); i++) {
      paintLane(
          gc,
          painted.curves.get(i),
          lane(i),
          Colours.of(LIGHT[i % LIGHT.length], DARK[i % DARK.length]));
    }
    cursors.paint(gc, this::xOf, LEFT, getClientArea().height - 20);
  }

  private void paintTimes(GC gc) {
    double rough = (to - from) * 110.0 / width();
    long decade = (long) Math.pow(10, Math.max(0, Math.floor(Math.log10(rough))));
    long step =
        LongStream.of(1, 2, 5, 10)
            .map(factor -> factor * decade)
            .filter(size -> size >= rough)
            .findFirst()
            .orElse(decade);
    int bottom = getClientArea().height - 20;
    for (long time = Math.floorDiv(from - zero + step - 1, step) * step;
        time + zero <= to;
        time += step) {
      int x = xOf(time + zero);
      String label = BigDecimal.valueOf(time, 9).stripTrailingZeros().toPlainString() + " s";
      gc.setForeground(Colours.rule());
      gc.drawLine(x, 0, x, bottom);
      gc.setForeground(Colours.ink());
      gc.drawString(
          label,
          Math.min(
              x - gc.stringExtent(label).x / 2, getClientArea().width - gc.stringExtent(label).x),
          bottom,
          true);
    }
  }

  /** A value holds until the next one comes: dotted, if that takes far longer than usual. */
  private void paintSteps(GC gc, List<Curve.Column> columns, DoubleToIntFunction yOf) {
    int[] xs =
        IntStream.concat(
                columns.stream().mapToInt(this::xOf), IntStream.of(xOf(painted.request.to)))
            .toArray();
    int[] gaps = IntStream.range(0, columns.size()).map(i -> xs[i + 1] - xs[i]).sorted().toArray();
    IntStream.Builder points = IntStream.builder();
    for (int i = 0; i < columns.size(); i++) {
      Curve.Column column = columns.get(i);
      double before = i == 0 ? column.first() : columns.get(i - 1).last();
      for (double value : List.of(before, column.lowest(), column.highest(), column.last())) {
        points.add(xs[i]).add(yOf.applyAsInt(value));
      }
      int y = yOf.applyAsInt(column.last());
      if (xs[i + 1] - xs[i] > LONG_GAP * Math.max(1, gaps[gaps.length / 2])) {
        gc.drawPolyline(points.build().toArray());
        gc.setLineStyle(SWT.LINE_DOT);
        gc.drawLine(xs[i], y, xs[i + 1], y);
        gc.setLineStyle(SWT.LINE_SOLID);
        points = IntStream.builder();
      }
      points.add(xs[i + 1]).add(y);
    }
    gc.drawPolyline(points.build().toArray());
  }

  private void paintLane(GC gc, Curve curve, Rectangle lane, Color colour) {
    gc.setForeground(Colours.rule());
    gc.drawRectangle(lane);
    DoubleToIntFunction yOf = scaleOf(curve, lane);
    gc.setForeground(colour);
    gc.setClipping(lane);
    paintSteps(gc, curve.columns(), yOf);
    gc.setClipping((Rectangle) null);
    gc.drawString(
        cursors.captionOf(curve) + (curve.columns().isEmpty() ? " (no values here)" : ""),
        lane.x + 4,
        lane.y + 1,
        false);
    gc.setForeground(Colours.ink());
    if (!curve.columns().isEmpty()) {
      for (double value : List.of(extentOf(curve).getMin(), extentOf(curve).getMax())) {
        Point size = gc.stringExtent(shortText(value));
        gc.drawString(
            shortText(value),
            LEFT - 4 - size.x,
            Math.max(
                lane.y,
                Math.min(lane.y + lane.height - size.y, yOf.applyAsInt(value) - size.y / 2)),
            true);
      }
    }
  }

  static String shortText(double value) {
    return Math.abs(value) >= 1e8 || value != 0 && Math.abs(value) < 1e-3
        ? String.format(Locale.ROOT, "%.2e", value)
        : Reading.textOf(
            new BigDecimal(value)
                .round(new MathContext(Math.abs(value) < 1e5 ? 5 : 8))
                .doubleValue());
  }
}
