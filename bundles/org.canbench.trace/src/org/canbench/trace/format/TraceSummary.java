package org.canbench.trace.format;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.canbench.trace.TraceFrame;

/** What {@code trace info} says about a file. */
public final class TraceSummary {
  private final Set<String> buses = new LinkedHashSet<>();
  private final long[] counts = new long[TraceFrame.Kind.values().length];
  private long extended;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  private TraceSummary() {}

  /** Reads to the end. */
  public static TraceSummary of(TraceReader reader) throws IOException {
    TraceSummary summary = new TraceSummary();
    String bus = "";
    for (TraceFrame frame = new TraceFrame(); reader.next(frame); ) {
      summary.counts[frame.kind.ordinal()]++;
      summary.extended += frame.extended ? 1 : 0;
      if (frame.kind != TraceFrame.Kind.ERROR) {
        summary.earliest = Math.min(summary.earliest, frame.nanos);
        summary.latest = Math.max(summary.latest, frame.nanos);
      }
      if (!frame.bus.equals(bus)) {
        bus = frame.bus;
        summary.buses.add(bus);
      }
    }
    return summary;
  }

  /** Without error frames. */
  public long frames() {
    return LongStream.of(counts).sum() - count(TraceFrame.Kind.ERROR);
  }

  public long count(TraceFrame.Kind kind) {
    return counts[kind.ordinal()];
  }

  public long extended() {
    return extended;
  }

  public List<String> buses() {
    return List.copyOf(buses);
  }

  public long startNanos() {
    return frames() == 0 ? 0 : earliest;
  }

  public long durationNanos() {
    return frames() == 0 ? 0 : latest - earliest;
  }
}
