package org.canbench.ui.trace;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import org.canbench.trace.store.Curve;
import org.canbench.trace.store.FrameStore;
import org.canbench.ui.Colours;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.graphics.GC;

/** The cursors A and B of a plot, and the values of its signals there. */
final class PlotCursors {
  private record Request(FrameStore store, List<String> signals, OptionalLong a, OptionalLong b) {}

  private record Values(OptionalDouble a, OptionalDouble b) {}

  private record Found(Request request, Map<String, Values> values) {}

  private final Job reading =
      Job.createSystem("Reading cursors", (ICoreRunnable) monitor -> read());
  private volatile Request wanted;
  private volatile Optional<Found> found = Optional.empty();
  private Optional<Found> shown = Optional.empty();
  private OptionalLong a = OptionalLong.empty();
  private OptionalLong b = OptionalLong.empty();

  OptionalLong a() {
    return a;
  }

  boolean hasB() {
    return b.isPresent();
  }

  void placeA(long nanos) {
    a = OptionalLong.of(nanos);
  }

  void placeB(OptionalLong nanos) {
    b = nanos;
  }

  /** Called regularly. Returns whether there are new values to paint. */
  boolean update(FrameStore store, List<String> signals) {
    if (wanted != null && wanted.store != store) {
      a = OptionalLong.empty();
      b = OptionalLong.empty();
    }
    wanted = new Request(store, signals, a, b);
    Optional<Found> now = found;
    if (now.filter(last -> last.request.equals(wanted)).isEmpty()
        && reading.getState() == Job.NONE) {
      reading.schedule();
    }
    boolean news = now != shown;
    shown = now;
    return news;
  }

  private void read() {
    Request request = wanted;
    Map<String, Values> values = new HashMap<>();
    for (String signal : request.signals) {
      Function<OptionalLong, OptionalDouble> valueAt =
          cursor ->
              cursor.isPresent()
                  ? Curve.valueAt(request.store, signal, cursor.getAsLong())
                  : OptionalDouble.empty();
      values.put(signal, new Values(valueAt.apply(request.a), valueAt.apply(request.b)));
    }
    found = Optional.of(new Found(request, values));
  }

  /** Such as "speed = 3 rpm, at B 5 rpm, B − A = 2 rpm". */
  String captionOf(Curve curve) {
    Values values =
        shown
            .map(last -> last.values.get(curve.signal()))
            .orElse(new Values(OptionalDouble.empty(), OptionalDouble.empty()));
    String unit = curve.unit().isEmpty() ? "" : " " + curve.unit();
    String caption =
        curve.signal()
            + (values.a.isPresent() ? " = " + SignalPlot.shortText(values.a.getAsDouble()) : "")
            + unit;
    if (values.b.isPresent()) {
      caption += ", at B " + SignalPlot.shortText(values.b.getAsDouble()) + unit;
    }
    if (values.a.isPresent() && values.b.isPresent()) {
      caption +=
          ", B − A = "
              + SignalPlot.shortText(values.b.getAsDouble() - values.a.getAsDouble())
              + unit;
    }
    return caption;
  }

  /** The time between the two; empty unless both are set. */
  String span() {
    return a.isPresent() && b.isPresent()
        ? "B − A = "
            + BigDecimal.valueOf(b.getAsLong() - a.getAsLong(), 9)
                .stripTrailingZeros()
                .toPlainString()
            + " s"
        : "";
  }

  /** {@code xOf} gives the place of a time, and nothing is painted left of {@code left}. */
  void paint(GC gc, LongToIntFunction xOf, int left, int bottom) {
    gc.setForeground(Colours.of(0xE00000, 0xFF7070));
    for (OptionalLong cursor : List.of(a, b)) {
      int x = cursor.isPresent() ? xOf.applyAsInt(cursor.getAsLong()) : -1;
      if (x >= left) {
        gc.drawLine(x, 0, x, bottom);
        if (b.isPresent()) {
          gc.drawString(
              cursor == a ? "A" : "B", x + 3, bottom - 4 - gc.getFontMetrics().getHeight(), true);
        }
      }
    }
  }
}
