package org.canbench.ui.trace;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.trace.Identifier;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.store.Selection;

/** The rows of the table at one moment, so that none come or go while it paints. */
final class TraceRows {

  final TraceContent content;
  final Selection selection;

  private final long firstRow;
  private final int count;
  private final Optional<List<Selection.Latest>> latest;

  /**
   * {@code latestOnly} gives one row for each identifier. Rows beyond {@code most} are left out.
   */
  TraceRows(TraceContent content, Selection selection, boolean latestOnly, int most) {
    this.content = content;
    this.selection = selection;
    firstRow = selection.firstRow();
    latest = latestOnly ? Optional.of(selection.latest()) : Optional.empty();
    count = latest.map(List::size).orElse((int) Math.min(most, selection.endRow() - firstRow));
  }

  int count() {
    return count;
  }

  boolean isLatestOnly() {
    return latest.isPresent();
  }

  long positionOf(int row) {
    return latest
        .map(rows -> rows.get(row).position())
        .orElseGet(() -> selection.positionOf(firstRow + row));
  }

  /** The row of that frame, or else the next. */
  int rowOf(long position) {
    Optional<Identifier> identifier = content.store.frameAt(position).map(Identifier::of);
    return latest
        .map(
            rows ->
                IntStream.range(0, count)
                    .filter(row -> identifier.equals(Optional.of(rows.get(row).identifier())))
                    .findFirst()
                    .orElse(0))
        .orElseGet(
            () ->
                (int) Math.max(0, Math.min(count - 1, selection.rowsBefore(position) - firstRow)));
  }

  Optional<DecodedFrame> frame(int row) {
    return row < 0 || row >= count ? Optional.empty() : content.store.frameAt(positionOf(row));
  }

  /** The row above; or with one row for each identifier, that identifier's frame before. */
  Optional<DecodedFrame> frameBefore(int row) {
    return latest
        .map(rows -> content.store.frameAt(rows.get(row).before()))
        .orElseGet(() -> frame(row - 1));
  }
}
