package org.canbench.transport;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * How fast a bus runs. One with a data phase is a CAN FD bus.
 *
 * @param nominal empty where nobody has said, and the adapter keeps what it has
 */
public record BusSettings(Optional<Phase> nominal, Optional<Phase> data) {
  public static final BusSettings UNKNOWN = new BusSettings(Optional.empty(), Optional.empty());

  /**
   * The arbitration phase or the data phase.
   *
   * @param bitRate in bit/s
   * @param samplePoint as a fraction of the bit, if the user chose one
   */
  public record Phase(int bitRate, OptionalDouble samplePoint) {
    public Phase {
      if (bitRate <= 0) {
        throw new IllegalArgumentException("a bit rate must be positive");
      }
      samplePoint.ifPresent(SamplePoint::require);
    }

    public Phase(int bitRate) {
      this(bitRate, OptionalDouble.empty());
    }

    @Override
    public String toString() {
      return BitRate.text(bitRate)
          + (samplePoint.isPresent()
              ? " sample " + SamplePoint.text(samplePoint.getAsDouble())
              : "");
    }
  }

  /** Throws an IllegalArgumentException if the phases do not go together. */
  public BusSettings {
    if (data.isPresent() && nominal.isEmpty()) {
      throw new IllegalArgumentException("a data bit rate needs the bit rate too");
    }
    if (data.isPresent() && data.get().bitRate() < nominal.get().bitRate()) {
      throw new IllegalArgumentException(
          "the data bit rate of "
              + BitRate.text(data.get().bitRate())
              + " is below the bit rate of "
              + BitRate.text(nominal.get().bitRate()));
    }
  }

  public static BusSettings classic(int bitRate) {
    return new BusSettings(Optional.of(new Phase(bitRate)), Optional.empty());
  }

  public static BusSettings fd(int bitRate, int dataBitRate) {
    return new BusSettings(Optional.of(new Phase(bitRate)), Optional.of(new Phase(dataBitRate)));
  }

  public OptionalInt bitRate() {
    return nominal.stream().mapToInt(Phase::bitRate).findAny();
  }

  public OptionalInt dataBitRate() {
    return data.stream().mapToInt(Phase::bitRate).findAny();
  }

  public boolean isFd() {
    return data.isPresent();
  }

  /** Whether the user chose a sample point for either phase. */
  public boolean hasSamplePoint() {
    return Stream.concat(nominal.stream(), data.stream())
        .anyMatch(phase -> phase.samplePoint().isPresent());
  }

  /** The chosen one, or else the usual one. Needs a bit rate. */
  public double nominalSamplePoint() {
    Phase phase = nominal.orElseThrow();
    int rate = phase.bitRate();
    return phase
        .samplePoint()
        .orElse(isFd() ? 0.8 : rate > 800_000 ? 0.75 : rate > 500_000 ? 0.8 : 0.875);
  }

  /** The chosen one, or else the usual one. Needs a data bit rate. */
  public double dataSamplePoint() {
    Phase phase = data.orElseThrow();
    // The common clocks of 40 and 80 MHz cannot divide a bit of 5 Mbit/s into fifths.
    return phase.samplePoint().orElse(phase.bitRate() == 5_000_000 ? 0.75 : 0.8);
  }

  /** As a bench has it, such as "500 kbit/s sample 80 % data 2 Mbit/s". */
  @Override
  public String toString() {
    return nominal.map(Phase::toString).orElse("an unknown bit rate")
        + data.map(phase -> " data " + phase).orElse("");
  }
}
