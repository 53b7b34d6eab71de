package org.canbench.transport;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How a controller divides a bit into time quanta: one to synchronise, {@code tseg1} up to the
 * sample point, and {@code tseg2} after it.
 *
 * @param prescaler clock cycles in a quantum
 * @param sjw quanta by which the controller may resynchronise
 */
public record BitTiming(int prescaler, int tseg1, int tseg2, int sjw) {
  /** Leaves most of a bus's tolerance to the oscillators. */
  private static final double RATE_TOLERANCE = 0.003;

  private static final double SAMPLE_POINT_TOLERANCE = 0.01;

  /** What a controller can be set to in one phase. */
  public record Limits(
      int clockHz,
      int minTseg1,
      int maxTseg1,
      int minTseg2,
      int maxTseg2,
      int maxSjw,
      int minPrescaler,
      int maxPrescaler,
      int prescalerStep) {
    /** Everything counts from 1, and the jump width can be as long as tseg2. */
    public static Limits upTo(int clockHz, int maxTseg1, int maxTseg2, int maxPrescaler) {
      return new Limits(clockHz, 1, maxTseg1, 1, maxTseg2, maxTseg2, 1, maxPrescaler, 1);
    }
  }

  /** Throws an IllegalArgumentException if the controller cannot do it. Needs a bit rate. */
  public static BitTiming nominal(BusSettings settings, Limits limits) {
    return of(settings.nominal().orElseThrow(), settings.nominalSamplePoint(), limits);
  }

  /** The same for the data phase, which the settings must have. */
  public static BitTiming data(BusSettings settings, Limits limits) {
    return of(settings.data().orElseThrow(), settings.dataSamplePoint(), limits);
  }

  /** The nearest rate, then the nearest sample point, then the finest quanta. */
  private static BitTiming of(BusSettings.Phase phase, double samplePoint, Limits limits) {
    String cannot =
        "the adapter's clock of "
            + BigDecimal.valueOf(limits.clockHz(), 6).stripTrailingZeros().toPlainString()
            + " MHz cannot make "
            + BitRate.text(phase.bitRate());
    // The limits may come from a device, so they are not trusted to be small or above zero.
    int lastPrescaler = Math.min(limits.maxPrescaler(), limits.clockHz() / phase.bitRate());
    BitTiming best =
        IntStream.iterate(
                Math.max(1, limits.minPrescaler()),
                prescaler -> prescaler > 0 && prescaler <= lastPrescaler,
                prescaler -> prescaler + Math.max(1, limits.prescalerStep()))
            .mapToObj(prescaler -> divide(prescaler, phase.bitRate(), samplePoint, limits))
            .flatMap(Optional::stream)
            .filter(timing -> timing.rateError(phase, limits) <= RATE_TOLERANCE)
            .min(
                Comparator.<BitTiming>comparingDouble(timing -> timing.rateError(phase, limits))
                    .thenComparingDouble(timing -> Math.abs(timing.samplePoint() - samplePoint))
                    .thenComparingInt(BitTiming::prescaler))
            .orElseThrow(() -> new IllegalArgumentException(cannot));
    if (phase.samplePoint().isPresent()
        && Math.abs(best.samplePoint() - samplePoint) > SAMPLE_POINT_TOLERANCE) {
      throw new IllegalArgumentException(
          cannot
              + " sampled at "
              + SamplePoint.text(samplePoint)
              + "; the nearest sample point is "
              + SamplePoint.text(best.samplePoint()));
    }
    return best;
  }

  private static Optional<BitTiming> divide(
      int prescaler, int bitRate, double samplePoint, Limits limits) {
    int quanta = (int) Math.round((double) limits.clockHz() / prescaler / bitRate);
    int least = Math.max(Math.max(1, limits.minTseg2()), quanta - 1 - limits.maxTseg1());
    int most = Math.min(limits.maxTseg2(), quanta - 1 - Math.max(1, limits.minTseg1()));
    if (least > most) {
      return Optional.empty();
    }
    int tseg2 = Math.max(least, Math.min(most, quanta - (int) Math.round(quanta * samplePoint)));
    int tseg1 = quanta - 1 - tseg2;
    return Optional.of(
        new BitTiming(
            prescaler,
            tseg1,
            tseg2,
            Math.max(1, Math.min(Math.min(tseg1, tseg2), limits.maxSjw()))));
  }

  private double rateError(BusSettings.Phase phase, Limits limits) {
    return Math.abs((double) limits.clockHz() / (prescaler * quanta()) / phase.bitRate() - 1);
  }

  public int quanta() {
    return 1 + tseg1 + tseg2;
  }

  public double samplePoint() {
    return (1.0 + tseg1) / quanta();
  }
}
