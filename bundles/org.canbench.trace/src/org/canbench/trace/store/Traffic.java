package org.canbench.trace.store;

import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;

/** The frames of one identifier: how many, and how regular. */
public final class Traffic {
  private final Identifier identifier;
  private long count;
  private long lastNanos;
  private double mean;
  private double squares;

  public Traffic(Identifier identifier) {
    this.identifier = identifier;
  }

  public void add(TraceFrame frame) {
    if (count > 0) {
      double interval = frame.nanos - lastNanos;
      double step = interval - mean;
      mean += step / count;
      squares += step * (interval - mean);
    }
    count++;
    lastNanos = frame.nanos;
  }

  public Identifier identifier() {
    return identifier;
  }

  public long count() {
    return count;
  }

  /** The mean interval, or zero before the second frame. */
  public double periodMillis() {
    return mean / 1e6;
  }

  /** The standard deviation of the intervals. */
  public double jitterMillis() {
    return count < 2 ? 0 : Math.sqrt(squares / (count - 1)) / 1e6;
  }
}
