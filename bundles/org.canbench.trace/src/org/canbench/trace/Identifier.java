package org.canbench.trace;

import java.util.Comparator;

/** One identifier on one bus. A bus's error frames count as one. */
public record Identifier(String bus, int id, boolean extended) implements Comparable<Identifier> {
  public static final int ERRORS = -1;

  /** The traffic of an instrument, whose name stands for the bus. */
  public static final int MESSAGES = -2;

  private static final Comparator<Identifier> ORDER =
      Comparator.comparing(Identifier::bus)
          .thenComparing(Identifier::extended)
          .thenComparingInt(Identifier::id);

  public static Identifier of(TraceFrame frame) {
    return new Identifier(
        frame.bus, frame.kind == TraceFrame.Kind.ERROR ? ERRORS : frame.id, frame.extended);
  }

  public String idText() {
    if (id == MESSAGES) {
      return "SCPI";
    }
    return id == ERRORS ? "error" : new TextBuffer().hex(id, extended ? 8 : 3).toString();
  }

  @Override
  public int compareTo(Identifier other) {
    return ORDER.compare(this, other);
  }
}
