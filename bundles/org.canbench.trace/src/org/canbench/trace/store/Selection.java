package org.canbench.trace.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.canbench.trace.Identifier;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.filter.FrameTest;
import org.canbench.trace.format.write.TraceWriter;

/**
 * The frames of a store that pass a filter, as numbered rows. One thread extends it; any may read.
 */
public final class Selection {
  private final FrameStore store;
  private final Filter filter;
  private final List<FrameTest> tests = new ArrayList<>();

  /** A bit for each frame from {@link #base} on, and the count of set bits before each word. */
  private volatile long[] bits = new long[1024];

  private volatile long[] ranks = new long[1024];
  private final Map<Identifier, Latest> latest = new ConcurrentSkipListMap<>();
  private final long base;
  private volatile long scanned;
  private volatile boolean caughtUp;

  public Selection(FrameStore store, Filter filter) {
    this.store = store;
    this.filter = filter;
    base = store.first();
    scanned = base;
  }

  public Filter filter() {
    return filter;
  }

  /** Looks at up to so many new frames. Returns whether more are waiting. */
  public boolean extend(int most) {
    long stored = store.end();
    long end = Math.min(stored, scanned + most);
    List<Meaning> meanings = store.meanings();
    while (tests.size() < meanings.size()) {
      tests.add(filter.narrow(meanings.get(tests.size()), store.startNanos()));
    }
    if ((end - base >> 6) + 1 >= bits.length) {
      ranks = Arrays.copyOf(ranks, (int) (end - base >> 5) + 2);
      bits = Arrays.copyOf(bits, ranks.length);
    }
    long[] words = bits;
    long[] counts = ranks;
    long from = scanned;
    // The base is the start of a chunk, so no two chunks share a word.
    LongStream.rangeClosed(from >> Chunk.SHIFT, end >> Chunk.SHIFT)
        .parallel()
        .forEach(
            chunk ->
                mark(
                    Math.max(from, chunk << Chunk.SHIFT),
                    Math.min(end, chunk + 1 << Chunk.SHIFT),
                    words));
    for (int word = (int) (from - base >> 6); word < end - base >> 6; word++) {
      counts[word + 1] = counts[word] + Long.bitCount(words[word]);
    }
    noteLatest(scanned, end);
    scanned = end;
    caughtUp = end == stored;
    return !isComplete();
  }

  private void mark(long from, long end, long[] words) {
    DecodedFrame frame = new DecodedFrame();
    for (long position = from; position < end; position++) {
      int meaning = store.meaningAt(position);
      FrameTest test = meaning < 0 ? FrameTest.NEVER : tests.get(meaning);
      if (test == FrameTest.ALWAYS
          || test != FrameTest.NEVER && store.read(position, frame) && test.passes(frame)) {
        words[(int) (position - base >> 6)] |= 1L << position - base;
      }
    }
  }

  /** The position up to which the filter has looked. */
  public long scanned() {
    return scanned;
  }

  /** The positions of an identifier's newest frame that passed, and of the one before or -1. */
  public record Latest(Identifier identifier, long position, long before) {}

  /** In the order of buses and identifiers, as of the last {@link #extend}. */
  public List<Latest> latest() {
    return List.copyOf(latest.values());
  }

  /** Looks backwards, since only the last two frames of each identifier matter. */
  private void noteLatest(long from, long end) {
    List<Meaning> meanings = store.meanings();
    byte[] seen = new byte[meanings.size()];
    Deque<Long> positions = new ArrayDeque<>();
    for (long position = end - 1; position >= from; position--) {
      int meaning =
          (bits[(int) (position - base >> 6)] >> position - base & 1) == 0
              ? -1
              : store.meaningAt(position);
      if (meaning >= 0 && seen[meaning] < 2) {
        seen[meaning]++;
        positions.push(position);
      }
    }
    for (long position : positions) {
      store
          .frameAt(position)
          .ifPresent(
              found ->
                  latest.compute(
                      found.meaning.identifier(),
                      (identifier, old) ->
                          new Latest(identifier, position, old == null ? -1 : old.position)));
    }
  }

  /** What may be mistyped in the filter. On a live bus, the newest frames need not be seen yet. */
  public Optional<String> doubt() {
    return caughtUp || isComplete() ? filter.doubt() : Optional.empty();
  }

  public boolean isComplete() {
    return scanned == store.end();
  }

  /**
   * How many rows come before that position. Rows keep their numbers when old frames are dropped.
   */
  public long rowsBefore(long position) {
    long offset = Math.max(0, Math.min(position, scanned) - base);
    return ranks[(int) (offset >> 6)]
        + Long.bitCount(bits[(int) (offset >> 6)] & (1L << offset) - 1);
  }

  public long firstRow() {
    return rowsBefore(store.first());
  }

  public long endRow() {
    return rowsBefore(Long.MAX_VALUE);
  }

  public boolean contains(long position) {
    return rowsBefore(position + 1) > rowsBefore(position);
  }

  /** The row must be below {@link #endRow}. */
  public long positionOf(long row) {
    int low = 0;
    for (int high = (int) (scanned - base >> 6); low < high; ) {
      int middle = low + high + 1 >>> 1;
      if (ranks[middle] <= row) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    long word = bits[low];
    for (long skipped = ranks[low]; skipped < row; skipped++) {
      word &= word - 1;
    }
    return base + 64L * low + Long.numberOfTrailingZeros(word);
  }

  /**
   * The next frame after that position which also passes {@code wanted}; it goes on from the start.
   */
  public OptionalLong find(Filter wanted, long after, BooleanSupplier cancelled) {
    Map<Meaning, FrameTest> narrowed = new IdentityHashMap<>();
    DecodedFrame candidate = new DecodedFrame();
    long first = store.first();
    long count = scanned - first;
    for (long step = 1; step <= count && (step % 4096 != 0 || !cancelled.getAsBoolean()); step++) {
      long position = first + Math.floorMod(after - first + step, count);
      if (contains(position)
          && store.read(position, candidate)
          && narrowed
              .computeIfAbsent(
                  candidate.meaning, meaning -> wanted.narrow(meaning, store.startNanos()))
              .passes(candidate)) {
        return OptionalLong.of(position);
      }
    }
    return OptionalLong.empty();
  }

  /** Writes the rows that are there now. */
  public void writeTo(TraceWriter writer, long origin, BooleanSupplier cancelled)
      throws IOException {
    DecodedFrame next = new DecodedFrame();
    for (long position = store.first(), end = scanned; position < end; position++) {
      if (contains(position) && store.read(position, next) && !next.isMessage()) {
        writer.write(next, origin);
      }
      if (position % 4096 == 0 && cancelled.getAsBoolean()) {
        throw new InterruptedIOException("it was cancelled");
      }
    }
    store.requireReadable();
  }
}
