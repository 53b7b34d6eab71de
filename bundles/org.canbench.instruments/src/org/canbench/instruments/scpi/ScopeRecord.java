package org.canbench.instruments.scpi;

import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.simulation.Waveform;
import org.canbench.simulation.scpi.SimulatedInstrument;

/**
 * What one channel has captured: eight bits for each point, over eight divisions.
 *
 * @param step the volts between two codes
 * @param offset the volts in the middle of the screen
 * @param interval the seconds between two points
 */
record ScopeRecord(byte[] codes, double step, double offset, double interval) {
  static final int MIDDLE = 128;

  private static final int CLIPPED_LOW = 1;
  private static final int CLIPPED_HIGH = 255;
  private static final int CODES_PER_DIVISION = 32;

  /** {@code moments} are the input's states, spread evenly over the time. */
  static ScopeRecord of(
      List<Waveform> moments,
      boolean blocksDc,
      double scale,
      double offset,
      int points,
      double span) {
    double step = scale / CODES_PER_DIVISION;
    double blocked = blocksDc ? moments.get(0).dc() : 0;
    byte[] codes = new byte[points];
    for (int i = 0; i < points; i++) {
      Waveform input = moments.get((int) ((long) i * moments.size() / points));
      double time = span * i / points - span / 2;
      double volts =
          input.dc()
              - blocked
              + input.amplitude() * StrictMath.sin(2 * Math.PI * input.frequency() * time);
      codes[i] =
          (byte)
              Math.max(
                  CLIPPED_LOW, Math.min(CLIPPED_HIGH, MIDDLE + Math.rint((volts - offset) / step)));
    }
    return new ScopeRecord(codes, step, offset, span / points);
  }

  private IntStream unsigned() {
    return IntStream.range(0, codes.length).map(i -> codes[i] & 0xFF);
  }

  boolean isClipped() {
    return unsigned().anyMatch(code -> code == CLIPPED_LOW || code == CLIPPED_HIGH);
  }

  DoubleSummaryStatistics volts() {
    return unsigned().mapToDouble(this::voltsOf).summaryStatistics();
  }

  private double voltsOf(int code) {
    return (code - MIDDLE) * step + offset;
  }

  double rms() {
    return Math.sqrt(unsigned().mapToDouble(this::voltsOf).map(v -> v * v).average().orElseThrow());
  }

  /** From the rising edges through the middle. It takes two of them. */
  double frequency() {
    IntSummaryStatistics range = unsigned().summaryStatistics();
    double middle = (range.getMin() + range.getMax()) / 2.0;
    IntSummaryStatistics edges =
        IntStream.range(1, codes.length)
            .filter(i -> (codes[i - 1] & 0xFF) < middle && (codes[i] & 0xFF) >= middle)
            .summaryStatistics();
    return edges.getCount() < 2
        ? SimulatedInstrument.NOT_A_NUMBER
        : (edges.getCount() - 1) / ((edges.getMax() - edges.getMin()) * interval);
  }
}
