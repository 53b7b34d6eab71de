package org.canbench.instruments;

import java.time.Duration;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.Waveform;

/** Sources and loads, by which a bench says what its simulated inputs and outputs meet. */
final class Parts {
  private Parts() {}

  static void source(BehaviourContext context) {
    Duration start = context.time("pulseTime");
    Duration end = start.plus(context.time("pulseLength"));
    Waveform steady =
        new Waveform(
            context.number("dc"), context.number("amplitude"), context.number("frequency"));
    Waveform pulsed =
        new Waveform(steady.dc() + context.number("pulse"), steady.amplitude(), steady.frequency());
    context
        .port("output")
        .drive(
            () ->
                context.age().compareTo(start) >= 0 && context.age().compareTo(end) < 0
                    ? pulsed
                    : steady);
  }

  static void peakDetector(BehaviourContext context) {
    double divider = context.number("divider");
    Net input = context.port("input");
    context.port("output").drive(() -> Waveform.direct(input.voltage().amplitude() / divider));
  }

  static void load(BehaviourContext context) {
    Duration step = context.time("stepTime");
    double before = context.number("resistance");
    double after = context.number("stepResistance");
    double amperes = context.number("current");
    Net input = context.port("input");
    input.load(
        voltage ->
            voltage.dc() / (step.isZero() || context.age().compareTo(step) < 0 ? before : after)
                + (voltage.dc() > 0 ? amperes : 0));
    input.addCapacitance(context.number("capacitance"));
  }
}
