package org.canbench.ui.trace;

import java.util.List;
import org.canbench.device.Bench;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.trace.store.FrameStore;

/** What a pane shows: the frames of one file, run or connection. It grows on another thread. */
final class TraceContent {
  final FrameStore store;

  private volatile TraceDecoder decoder = new TraceDecoder(DecoderOptions.of(Bench.EMPTY));
  private volatile String condition;
  private volatile List<String> notes = List.of();
  private volatile long origin;
  private volatile long zeroOffset;

  TraceContent(long capacity, String condition) {
    this(new FrameStore(capacity), condition);
  }

  TraceContent(FrameStore store, String condition) {
    this.store = store;
    this.condition = condition;
  }

  void decodeWith(DecoderOptions options) {
    decodeWith(new TraceDecoder(options));
  }

  void decodeWith(TraceDecoder other) {
    decoder = other;
  }

  TraceDecoder decoder() {
    return decoder;
  }

  /** A few words on the source and its state. */
  String condition() {
    return store.fault().map(fault -> fault + " · ").orElse("") + condition;
  }

  /** Skipped lines and the like. */
  List<String> notes() {
    return notes;
  }

  void describe(String now, List<String> remarks) {
    notes = List.copyOf(remarks);
    condition = now;
  }

  long origin() {
    return origin;
  }

  void setOrigin(long nanos) {
    origin = nanos;
  }

  /**
   * The time that is shown as zero: that of the first frame, unless the user has chosen another.
   */
  long zero() {
    return store.startNanos() + zeroOffset;
  }

  void setZero(long nanos) {
    zeroOffset = nanos - store.startNanos();
  }
}
