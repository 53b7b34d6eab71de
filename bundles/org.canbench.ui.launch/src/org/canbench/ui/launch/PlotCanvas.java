package org.canbench.ui.launch;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.canbench.device.value.Quantity;
import org.canbench.report.Series;
import org.canbench.report.SweepPicture;
import org.canbench.report.SweepPicture.Dot;
import org.canbench.ui.Colours;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;

/**
 * Shows the plot of a series, which it draws in the background. Two cursors go from point to point.
 */
final class PlotCanvas extends Canvas {
  /** A check, and perhaps the same one of another run. */
  record Content(Series series, Optional<SweepPicture.Other> other) {}

  private static final Point SMALLEST = new Point(200, 120);

  private final Job drawing = Job.createSystem("Plotting", (ICoreRunnable) monitor -> draw());
  private final Consumer<String> onReadout;
  private volatile Optional<Content> wanted = Optional.empty();
  private volatile Point size = SMALLEST;
  private volatile boolean dark;
  private Optional<Image> image = Optional.empty();
  private Optional<SweepPicture> picture = Optional.empty();
  private Point drawnSize = SMALLEST;

  /** For the cursors A and B, the number of the dot, or -1. */
  private final int[] cursors = {-1, -1};

  /** {@code onReadout} gets the values at the cursors. */
  PlotCanvas(Composite parent, Consumer<String> onReadout) {
    super(parent, SWT.DOUBLE_BUFFERED);
    this.onReadout = onReadout;
    setToolTipText("Click or arrow keys for cursor A, with Shift for cursor B; Esc removes both");
    addListener(
        SWT.Resize,
        event -> {
          size = new Point(Math.max(SMALLEST.x, getSize().x), Math.max(SMALLEST.y, getSize().y));
          drawing.schedule(100);
        });
    addListener(SWT.Paint, event -> paint(event.gc));
    addListener(SWT.MouseDown, this::click);
    addListener(SWT.KeyDown, this::press);
    addListener(
        SWT.Traverse,
        event ->
            event.doit =
                event.detail == SWT.TRAVERSE_TAB_NEXT || event.detail == SWT.TRAVERSE_TAB_PREVIOUS);
    addDisposeListener(
        event -> {
          drawing.cancel();
          image.ifPresent(Image::dispose);
        });
  }

  void show(Optional<Content> content) {
    followTheme();
    if (!content.equals(wanted)) {
      wanted = content;
      drawing.schedule();
    }
  }

  void followTheme() {
    if (dark != Colours.isDark()) {
      dark = !dark;
      drawing.schedule();
    }
  }

  private void draw() {
    Point extent = size;
    Optional<SweepPicture> drawn =
        wanted.flatMap(
            content -> SweepPicture.draw(content.series, content.other, extent.x, extent.y, dark));
    Optional<ImageData> pixels =
        drawn.map(found -> new ImageData(new ByteArrayInputStream(found.png())));
    Shared.later(
        () -> {
          if (!isDisposed()) {
            image.ifPresent(Image::dispose);
            image = pixels.map(data -> new Image(getDisplay(), data));
            drawnSize = extent;
            take(drawn);
          }
        });
  }

  /** A cursor stays on its point as long as the plot has it. */
  private void take(Optional<SweepPicture> drawn) {
    List<Optional<Dot>> marked = List.of(dotAt(0), dotAt(1));
    picture = drawn;
    for (int i = 0; i < cursors.length; i++) {
      cursors[i] = marked.get(i).map(this::numberOf).orElse(-1);
    }
    showCursors();
  }

  private int numberOf(Dot earlier) {
    return IntStream.range(0, dots().size())
        .filter(
            i ->
                dots().get(i).position().equals(earlier.position())
                    && dots().get(i).value().equals(earlier.value())
                    && dots().get(i).run().equals(earlier.run()))
        .findFirst()
        .orElse(-1);
  }

  private List<Dot> dots() {
    return picture.map(SweepPicture::dots).orElse(List.of());
  }

  private Optional<Dot> dotAt(int cursor) {
    return cursors[cursor] < 0 ? Optional.empty() : Optional.of(dots().get(cursors[cursor]));
  }

  private static int cursorOf(Event event) {
    return (event.stateMask & SWT.SHIFT) == 0 ? 0 : 1;
  }

  private Point placeOf(double x, double y) {
    return new Point(
        (int) Math.round(x * getSize().x / drawnSize.x),
        (int) Math.round(y * getSize().y / drawnSize.y));
  }

  private void click(Event event) {
    setFocus();
    cursors[cursorOf(event)] =
        IntStream.range(0, dots().size())
            .boxed()
            .min(
                Comparator.comparingDouble(
                    i -> {
                      Point place = placeOf(dots().get(i).x(), dots().get(i).y());
                      return Math.hypot(place.x - event.x, place.y - event.y);
                    }))
            .orElse(-1);
    showCursors();
  }

  private void press(Event key) {
    int cursor = cursorOf(key);
    if (key.keyCode == SWT.ESC) {
      Arrays.fill(cursors, -1);
    } else if ((key.keyCode == SWT.ARROW_LEFT || key.keyCode == SWT.ARROW_RIGHT)
        && !dots().isEmpty()) {
      int from = cursors[cursor] < 0 ? cursors[0] : cursors[cursor];
      cursors[cursor] =
          Math.floorMod(from + (key.keyCode == SWT.ARROW_LEFT ? -1 : 1), dots().size());
    }
    showCursors();
  }

  private void showCursors() {
    List<String> lines = new ArrayList<>();
    dotAt(0).ifPresent(dot -> lines.add("A: " + textOf(dot)));
    dotAt(1).ifPresent(dot -> lines.add("B: " + textOf(dot)));
    dotAt(0)
        .flatMap(
            a ->
                dotAt(1)
                    .map(
                        b ->
                            "B − A: "
                                + difference(b.value(), a.value())
                                + " over "
                                + difference(b.position(), a.position())))
        .ifPresent(lines::add);
    onReadout.accept(String.join("; ", lines));
    redraw();
  }

  private static String textOf(Dot dot) {
    return dot.value()
        + " at "
        + dot.position()
        + (dot.run().isEmpty() ? "" : " (" + dot.run() + ")");
  }

  private static String difference(Quantity later, Quantity earlier) {
    return later.unit().isLike(earlier.unit())
        ? new Quantity(later.minus(earlier).amount(), later.unit().difference()).toString()
        : "none";
  }

  private void paint(GC gc) {
    gc.setBackground(Colours.paper());
    gc.fillRectangle(getClientArea());
    image.ifPresent(
        drawn ->
            gc.drawImage(
                drawn,
                0,
                0,
                drawn.getBounds().width,
                drawn.getBounds().height,
                0,
                0,
                getSize().x,
                getSize().y));
    gc.setForeground(Colours.ink());
    for (int i = 0; i < cursors.length; i++) {
      String name = i == 0 ? "A" : "B";
      int row = i;
      dotAt(i)
          .ifPresent(
              dot -> {
                Point place = placeOf(dot.x(), dot.y());
                int top = placeOf(0, picture.orElseThrow().top()).y;
                gc.drawLine(place.x, top, place.x, placeOf(0, picture.orElseThrow().bottom()).y);
                gc.drawOval(place.x - 6, place.y - 6, 12, 12);
                gc.drawString(
                    name,
                    row == 0 ? place.x - 3 - gc.stringExtent(name).x : place.x + 4,
                    top,
                    true);
              });
    }
  }
}
