package org.canbench.instruments;

import java.util.stream.IntStream;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.Waveform;

/**
 * A DC/DC converter behind an LC input filter.
 *
 * <p>Near its resonance the filter magnifies ripple. The regulator's loop gain is proportional to
 * the filtered voltage, and below the minimum input it runs out of duty cycle. Both make the
 * troughs of the ripple cost more than its crests give back, so the mean output sags.
 */
final class DcDcConverter {
  private static final int SAMPLES_PER_PERIOD = 64;
  private static final double[] SINE =
      IntStream.range(0, SAMPLES_PER_PERIOD)
          .mapToDouble(i -> StrictMath.sin(2 * Math.PI * i / SAMPLES_PER_PERIOD))
          .toArray();

  private final double setPoint;
  private final double nominalInput;
  private final double minimumInput;
  private final double resonance;
  private final double quality;
  private final double loopGain;
  private Waveform lastInput = Waveform.ZERO;
  private Waveform lastOutput = Waveform.ZERO;

  DcDcConverter(BehaviourContext context) {
    setPoint = context.number("outputVoltage");
    nominalInput = context.number("nominalInput");
    minimumInput = context.number("minimumInput");
    resonance = context.number("resonance");
    quality = context.number("quality");
    loopGain = context.number("loopGain");
    double loadOhms = context.number("load");
    double efficiency = context.number("efficiency");
    Net input = context.port("input");
    Net output = context.port("output");
    output.drive(() -> outputAt(input.voltage()));
    input.load(
        voltage -> {
          double volts = outputAt(voltage).dc();
          double watts = volts * (volts / loadOhms + output.currentAt(Waveform.direct(volts)));
          return voltage.dc() <= 0 ? 0 : watts / efficiency / voltage.dc();
        });
  }

  /** The supply asks many times in each of its cycles, and the input seldom changes. */
  private Waveform outputAt(Waveform input) {
    if (!input.equals(lastInput)) {
      lastInput = input;
      lastOutput = integrate(input);
    }
    return lastOutput;
  }

  /** The ripple that gets through is given as a sine of the same height. */
  private Waveform integrate(Waveform input) {
    double ratio = input.frequency() / resonance;
    double swing = input.amplitude() / StrictMath.hypot(1 - ratio * ratio, ratio / quality);
    double sum = 0;
    for (double phase : SINE) {
      sum += regulated(Math.max(0, input.dc() + swing * phase));
    }
    double crest = regulated(Math.max(0, input.dc() + swing));
    double trough = regulated(Math.max(0, input.dc() - swing));
    return new Waveform(sum / SAMPLES_PER_PERIOD, (crest - trough) / 2, input.frequency());
  }

  /** Trimmed so that the nominal input gives the set point exactly. */
  private double regulated(double volts) {
    double gain = loopGain * volts / nominalInput;
    double controlled = setPoint * gain / (1 + gain) * (1 + loopGain) / loopGain;
    return Math.min(controlled, setPoint * volts / minimumInput);
  }
}
