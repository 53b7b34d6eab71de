package org.canbench.trace.store;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.canbench.model.file.Location;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;

/**
 * Decoded frames in 24 bytes each, put into words only when they are shown. One thread adds; any
 * may read the positions from {@link #first} up to {@link #end}.
 */
public final class FrameStore {
  private static final int SHIFT = 12;
  private static final int CHUNK = 1 << SHIFT;
  private static final TraceFrame.Kind[] KINDS = TraceFrame.Kind.values();

  /** What few frames have. */
  private record Extra(long latency, byte[] payload, byte[] longData, Location cause) {}

  /** Three numbers for each frame: time, data, and its meaning's number above its flags. */
  private static final class Chunk {
    final long[] cells = new long[3 * CHUNK];
    volatile Extra[] extras = new Extra[1];
    int extraCount = 1;
  }

  private record Known(int number, Traffic traffic) {}

  private final long capacity;
  private final Map<Meaning, Known> known = new IdentityHashMap<>();
  private final Map<Identifier, Traffic> traffic = new ConcurrentHashMap<>();
  private volatile Meaning[] meanings = new Meaning[64];
  private volatile int meaningCount;
  private volatile Chunk[] chunks = new Chunk[16];
  private volatile long first;
  private final AtomicLong end = new AtomicLong();
  private volatile long startNanos;

  /** Beyond about that many frames, the oldest are dropped. */
  public FrameStore(long capacity) {
    this.capacity = capacity;
  }

  /** Numbers the frame. {@code cause} is the line of a sequence that led to it. */
  public void add(DecodedFrame frame, Optional<Location> cause) {
    long position = end.get();
    frame.number = position + 1;
    if (position % CHUNK == 0) {
      grow(position, frame);
    }
    Known meaning = known.get(frame.meaning);
    meaning = meaning == null ? register(frame.meaning) : meaning;
    Chunk chunk = chunks[(int) (position >> SHIFT)];
    boolean isLong = frame.length > Long.BYTES;
    int extra =
        isLong || frame.payload.length > 0 || frame.latency >= 0 || cause.isPresent()
            ? addExtra(
                chunk,
                new Extra(
                    frame.latency,
                    frame.payload,
                    isLong ? frame.bytes() : null,
                    cause.orElse(null)))
            : 0;
    int cell = 3 * (int) (position % CHUNK);
    chunk.cells[cell] = frame.nanos;
    chunk.cells[cell + 1] = frame.head();
    // The meaning has the identifier, but not an error frame's classes.
    chunk.cells[cell + 2] =
        (long) meaning.number << 38
            | (frame.kind == TraceFrame.Kind.ERROR ? frame.id & 0xFFFL : 0) << 26
            | extra << 13
            | frame.length << 5
            | frame.fdFlags << 3
            | (frame.sent ? 4 : 0)
            | frame.kind.ordinal();
    end.lazySet(position + 1);
    meaning.traffic.add(frame);
  }

  private void grow(long position, DecodedFrame frame) {
    int index = (int) (position >> SHIFT);
    Chunk[] all = index < chunks.length ? chunks : Arrays.copyOf(chunks, 2 * index);
    all[index] = new Chunk();
    chunks = all;
    if (position == 0) {
      startNanos = frame.nanos;
    } else if (position - first > capacity) {
      first += CHUNK;
      all[(int) (first >> SHIFT) - 1] = null;
    }
  }

  private Known register(Meaning meaning) {
    Meaning[] all =
        meaningCount < meanings.length ? meanings : Arrays.copyOf(meanings, 2 * meaningCount);
    all[meaningCount] = meaning;
    meanings = all;
    known.put(
        meaning,
        new Known(meaningCount++, traffic.computeIfAbsent(meaning.identifier(), Traffic::new)));
    return known.get(meaning);
  }

  private static int addExtra(Chunk chunk, Extra extra) {
    Extra[] all =
        chunk.extraCount < chunk.extras.length
            ? chunk.extras
            : Arrays.copyOf(chunk.extras, 2 * chunk.extraCount);
    all[chunk.extraCount] = extra;
    chunk.extras = all;
    return chunk.extraCount++;
  }

  public long first() {
    return first;
  }

  public long end() {
    return end.get();
  }

  /** The time of the very first frame. */
  public long startNanos() {
    return startNanos;
  }

  /** Returns false for a frame that has been dropped. */
  public boolean read(long position, DecodedFrame frame) {
    Chunk chunk = position < 0 ? null : chunks[(int) (position >> SHIFT)];
    if (chunk == null) {
      return false;
    }
    int cell = 3 * (int) (position % CHUNK);
    long bits = chunk.cells[cell + 2];
    frame.meaning = meanings[(int) (bits >>> 38)];
    frame.number = position + 1;
    frame.nanos = chunk.cells[cell];
    frame.setHead(chunk.cells[cell + 1]);
    frame.kind = KINDS[(int) bits & 3];
    frame.sent = (bits & 4) != 0;
    frame.fdFlags = (int) bits >> 3 & 3;
    frame.length = (int) bits >> 5 & 0xFF;
    frame.bus = frame.meaning.identifier().bus();
    frame.extended = frame.meaning.identifier().extended();
    frame.id =
        frame.kind == TraceFrame.Kind.ERROR
            ? (int) (bits >> 26) & 0xFFF
            : frame.meaning.identifier().id();
    frame.clearTransfer();
    Extra extra = chunk.extras[(int) bits >> 13 & 0x1FFF];
    if (extra != null) {
      frame.latency = extra.latency;
      frame.payload = extra.payload;
      if (extra.longData != null) {
        System.arraycopy(extra.longData, 0, frame.data, 0, frame.length);
      }
    }
    return true;
  }

  public Optional<DecodedFrame> frameAt(long position) {
    DecodedFrame frame = new DecodedFrame();
    return position < end() && read(position, frame) ? Optional.of(frame) : Optional.empty();
  }

  public Optional<Location> causeOf(long position) {
    return Optional.ofNullable(chunks[(int) (position >> SHIFT)])
        .map(
            chunk ->
                chunk.extras[(int) chunk.cells[3 * (int) (position % CHUNK) + 2] >> 13 & 0x1FFF])
        .map(Extra::cause);
  }

  /**
   * The place of the frame's meaning in {@link #meanings}, or -1 for a frame that has been dropped.
   */
  int meaningAt(long position) {
    Chunk chunk = chunks[(int) (position >> SHIFT)];
    return chunk == null ? -1 : (int) (chunk.cells[3 * (int) (position % CHUNK) + 2] >>> 38);
  }

  /** Those of all frames so far, in the order in which they first came. */
  public List<Meaning> meanings() {
    int count = meaningCount;
    return Collections.unmodifiableList(Arrays.asList(meanings).subList(0, count));
  }

  public Optional<Traffic> trafficOf(Identifier identifier) {
    return Optional.ofNullable(traffic.get(identifier));
  }

  /**
   * The first frame at that time or later; {@link #end} if there is none. Assumes that times rise.
   */
  public long positionAt(long nanos) {
    DecodedFrame frame = new DecodedFrame();
    long low = first;
    for (long high = end(); low < high; ) {
      long middle = low + high >>> 1;
      if (!read(middle, frame) || frame.nanos < nanos) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
