package org.canbench.simulation;

/** A direct voltage with a sine on top, in volts and hertz. */
public record Waveform(double dc, double amplitude, double frequency) {
  public static final Waveform ZERO = direct(0);

  public static Waveform direct(double volts) {
    return new Waveform(volts, 0, 0);
  }
}
