package org.canbench.trace.decode;

import java.util.Locale;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;

/** Something in a trace that deserves a look. */
public record Finding(Kind kind, Mark mark, String text) {
  /** Those before {@link #ERROR_BURST} assume that the bus speaks CANopen. */
  public enum Kind {
    LOST_HEARTBEAT,
    UNEXPECTED_BOOT_UP,
    UNANSWERED_SDO,
    ABORTED_SDO,
    TOGGLE_ERROR,
    CRC_ERROR,
    EMCY,
    PDO_LENGTH,
    DUPLICATE_NODE_ID,
    ERROR_BURST,
    BUS_LOAD;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The frame that a finding leads to. */
  public record Mark(long number, long nanos, String bus) {
    static Mark of(TraceFrame frame) {
      return new Mark(frame.number, frame.nanos, frame.bus);
    }
  }

  @Override
  public String toString() {
    return new TextBuffer()
        .add("frame ")
        .decimal(mark.number)
        .add(" at ")
        .seconds(mark.nanos)
        .add(" on " + mark.bus + ": " + kind + ": " + text)
        .toString();
  }
}
