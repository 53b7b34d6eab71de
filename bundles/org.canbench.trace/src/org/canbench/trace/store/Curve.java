package org.canbench.trace.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Reading;

/**
 * One signal over a stretch of time, thinned to the extremes of each column so that spikes stay.
 */
public final class Curve {
  /** The values that fell into one column, and the positions of the frames with its extremes. */
  public record Column(
      int index,
      double first,
      double last,
      double lowest,
      double highest,
      long lowestAt,
      long highestAt) {}

  private final String signal;
  private final List<Column> columns = new ArrayList<>();
  private String unit = "";
  private int index = -1;
  private double first;
  private double last;
  private double lowest;
  private double highest;
  private long lowestAt;
  private long highestAt;

  private Curve(String signal) {
    this.signal = signal;
  }

  /** Column -1 has the last value before the stretch, if a near frame has one. */
  public static Curve of(FrameStore store, String signal, long from, long to, int width) {
    Curve curve = new Curve(signal);
    long end = store.positionAt(to + 1);
    Reading[] readings =
        store.meanings().stream()
            .map(
                meaning ->
                    meaning.readings().stream()
                        .filter(reading -> reading.name().equals(signal))
                        .findFirst()
                        .orElse(null))
            .toArray(Reading[]::new);
    Stream.of(readings)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(reading -> curve.unit = reading.unit());
    DecodedFrame frame = new DecodedFrame();
    ToDoubleBiFunction<Reading, Long> valueAt =
        (reading, position) ->
            store.read(position, frame) ? reading.value().applyAsDouble(frame) : Double.NaN;
    long start = store.positionAt(from);
    for (long position = Math.min(start, end) - 1;
        position >= Math.max(store.first(), start - 1_000_000) && curve.columns.isEmpty();
        position--) {
      int meaning = store.meaningAt(position);
      double value =
          meaning < 0 || readings[meaning] == null
              ? Double.NaN
              : valueAt.applyAsDouble(readings[meaning], position);
      if (Double.isFinite(value)) {
        curve.columns.add(new Column(-1, value, value, value, value, position, position));
      }
    }
    double perNano = (width - 1.0) / Math.max(1, to - from);
    for (long position = start; position < end; position++) {
      int meaning = store.meaningAt(position);
      double value =
          meaning < 0 || readings[meaning] == null
              ? Double.NaN
              : valueAt.applyAsDouble(readings[meaning], position);
      if (Double.isFinite(value)) {
        curve.add(
            (int) Math.max(0, Math.min(width - 1, (frame.nanos - from) * perNano + 0.5)),
            value,
            position);
      }
    }
    curve.closeColumn();
    return curve;
  }

  /** The value that holds at that time, if a near frame has one. */
  public static OptionalDouble valueAt(FrameStore store, String signal, long nanos) {
    List<Column> columns = of(store, signal, nanos, nanos, 2).columns;
    return columns.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(columns.get(columns.size() - 1).last);
  }

  private void add(int column, double value, long position) {
    if (column > index) {
      closeColumn();
      index = column;
      first = value;
      lowest = Double.POSITIVE_INFINITY;
      highest = Double.NEGATIVE_INFINITY;
    }
    last = value;
    if (value < lowest) {
      lowest = value;
      lowestAt = position;
    }
    if (value > highest) {
      highest = value;
      highestAt = position;
    }
  }

  private void closeColumn() {
    if (index >= 0) {
      columns.add(new Column(index, first, last, lowest, highest, lowestAt, highestAt));
    }
  }

  public String signal() {
    return signal;
  }

  public String unit() {
    return unit;
  }

  /** Only those that have values, from left to right. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }
}
