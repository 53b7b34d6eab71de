package org.canbench.simulation;

import java.time.Duration;

/** A direct voltage with a sine on top, in volts and hertz. */
public record Waveform(double dc, double amplitude, double frequency) {
  public static final Waveform ZERO = direct(0);

  /** The sine begins to rise at time zero. */
  public double meanOver(Duration start, Duration end) {
    double from = 2 * Math.PI * frequency * start.toNanos() / 1e9;
    double to = 2 * Math.PI * frequency * end.toNanos() / 1e9;
    return from == to
        ? dc
        : dc + amplitude * (StrictMath.cos(from) - StrictMath.cos(to)) / (to - from);
  }

  public static Waveform direct(double volts) {
    return new Waveform(volts, 0, 0);
  }
}
