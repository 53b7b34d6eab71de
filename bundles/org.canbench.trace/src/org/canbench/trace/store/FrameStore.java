package org.canbench.trace.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.trace.Identifier;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;

/**
 * Decoded frames in 24 bytes each, in memory or on disk, put into words only when they are shown.
 * One thread adds; any may read the positions from {@link #first} up to {@link #end}.
 */
public final class FrameStore implements AutoCloseable {
  /** Of a store on disk, so many of the newest chunks are in memory, and as many of the others. */
  private static final int KEPT = 32;

  private record Known(int number, Traffic traffic) {}

  private final long capacity;
  private final Optional<ChunkFile> file;
  private final Deque<Integer> loaded = new ArrayDeque<>();
  private final NavigableMap<Long, Location> causes = new ConcurrentSkipListMap<>();
  private volatile Optional<String> fault = Optional.empty();
  private final Map<Meaning, Known> known = new IdentityHashMap<>();
  private final Map<Identifier, Traffic> traffic = new ConcurrentHashMap<>();
  private volatile Meaning[] meanings = new Meaning[64];
  private volatile int meaningCount;
  private volatile Chunk[] chunks = new Chunk[16];
  private volatile boolean unreadable;
  private volatile long first;
  private final AtomicLong end = new AtomicLong();
  private volatile long startNanos;

  /** Beyond about that many frames, the oldest are dropped. */
  public FrameStore(long capacity) {
    this(capacity, Optional.empty());
  }

  /** Keeps all frames, and most of them in a file in that folder until it is closed. */
  public FrameStore(Path folder) {
    this(Long.MAX_VALUE, Optional.of(new ChunkFile(folder)));
  }

  private FrameStore(long capacity, Optional<ChunkFile> file) {
    this.capacity = capacity;
    this.file = file;
  }

  /** Numbers the frame. {@code cause} is the line of a sequence that led to it. */
  public void add(DecodedFrame frame, Optional<Location> cause) {
    long position = end.get();
    frame.number = position + 1;
    if (position % Chunk.FRAMES == 0) {
      grow(position, frame);
    }
    Known meaning = known.get(frame.meaning);
    meaning = meaning == null ? register(frame.meaning) : meaning;
    chunks[(int) (position >> Chunk.SHIFT)].put(position, frame, meaning.number);
    if (cause.isPresent()) {
      causes.put(position, cause.get());
    }
    end.lazySet(position + 1);
    meaning.traffic.add(frame);
  }

  private void grow(long position, DecodedFrame frame) {
    int index = (int) (position >> Chunk.SHIFT);
    place(index, new Chunk(0));
    if (position == 0) {
      startNanos = frame.nanos;
    } else if (position - first > capacity) {
      first += Chunk.FRAMES;
      place((int) (first >> Chunk.SHIFT) - 1, null);
      causes.headMap(first).clear();
    } else if (file.isPresent() && index >= KEPT && fault.isEmpty()) {
      try {
        file.get().append(chunks[index - KEPT]);
        place(index - KEPT, null);
      } catch (IOException e) {
        fail("cannot keep more frames in ", e);
      }
    }
  }

  private synchronized void place(int index, Chunk chunk) {
    Chunk[] all = index < chunks.length ? chunks : Arrays.copyOf(chunks, 2 * index);
    all[index] = chunk;
    chunks = all;
  }

  /** Null if its frames were dropped, or cannot be read back. */
  private Chunk chunkAt(long position) {
    int index = (int) (position >> Chunk.SHIFT);
    Chunk chunk = chunks[index];
    return chunk != null || file.isEmpty() ? chunk : load(index);
  }

  private Chunk load(int index) {
    if (unreadable) {
      return null;
    }
    try {
      Chunk chunk = file.orElseThrow().read(index);
      synchronized (this) {
        place(index, chunk);
        loaded.add(index);
        if (loaded.size() > KEPT) {
          place(loaded.remove(), null);
        }
      }
      return chunk;
    } catch (IOException e) {
      fail("cannot read the frames back from ", e);
      unreadable = true;
      return null;
    }
  }

  private void fail(String what, IOException cause) {
    fault = Optional.of(what + file.orElseThrow().folder + ": " + FileErrors.reason(cause));
  }

  /** What went wrong with the disk. Frames that are added after that stay in memory. */
  public Optional<String> fault() {
    return fault;
  }

  /** For after a pass that must not have missed a frame. */
  void requireReadable() throws IOException {
    if (unreadable) {
      throw new IOException(fault.orElseThrow());
    }
  }

  /** Gives the disk's space back. */
  @Override
  public void close() {
    try {
      if (file.isPresent()) {
        file.get().close();
      }
    } catch (IOException e) {
      fail("cannot delete the frames in ", e);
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
    Chunk chunk = position < 0 ? null : chunkAt(position);
    if (chunk == null) {
      return false;
    }
    chunk.read(position, meanings[chunk.meaningAt(position)], frame);
    return true;
  }

  public Optional<DecodedFrame> frameAt(long position) {
    DecodedFrame frame = new DecodedFrame();
    return position < end() && read(position, frame) ? Optional.of(frame) : Optional.empty();
  }

  public Optional<Location> causeOf(long position) {
    return Optional.ofNullable(causes.get(position));
  }

  /**
   * The place of the frame's meaning in {@link #meanings}, or -1 for a frame that has been dropped.
   */
  int meaningAt(long position) {
    Chunk chunk = chunkAt(position);
    return chunk == null ? -1 : chunk.meaningAt(position);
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
