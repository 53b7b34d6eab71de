package org.canbench.trace.format;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.canbench.trace.TraceFrame;

/** Takes the frames out of one kind of file. */
public interface FrameSource {
  /** Returns false at the end. */
  boolean next(TraceFrame frame) throws IOException;

  /**
   * The wall clock at the frames' time zero, as nanoseconds since 1970; zero if the file has none.
   */
  default long origin() {
    return 0;
  }

  default boolean hasTimes() {
    return true;
  }

  default long duplicates() {
    return 0;
  }

  /** Lets go of what it has opened itself. */
  default void close() throws IOException {}

  /** A clock without a zone is kept as recorded. */
  static long nanosOf(LocalDateTime time) {
    return time.getYear() < 1970 || time.getYear() > 2100
        ? 0
        : time.toEpochSecond(ZoneOffset.UTC) * 1_000_000_000 + time.getNano();
  }
}
