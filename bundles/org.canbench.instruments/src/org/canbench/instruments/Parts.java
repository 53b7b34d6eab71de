package org.canbench.instruments;

import java.time.Duration;
import org.canbench.simulation.Mounting;
import org.canbench.simulation.Net;
import org.canbench.simulation.Waveform;

/** Sources and loads, by which a bench says what its simulated inputs and outputs meet. */
final class Parts {
  private Parts() {}

  static void source(Mounting mounting) {
    Duration start = mounting.time("pulseTime");
    Duration end = start.plus(mounting.time("pulseLength"));
    Waveform steady =
        new Waveform(
            mounting.number("dc"), mounting.number("amplitude"), mounting.number("frequency"));
    Waveform pulsed =
        new Waveform(
            steady.dc() + mounting.number("pulse"), steady.amplitude(), steady.frequency());
    mounting
        .port("output")
        .drive(
            () ->
                mounting.age().compareTo(start) >= 0 && mounting.age().compareTo(end) < 0
                    ? pulsed
                    : steady);
  }

  static void load(Mounting mounting) {
    Duration step = mounting.time("stepTime");
    double before = mounting.number("resistance");
    double after = mounting.number("stepResistance");
    double amperes = mounting.number("current");
    Net input = mounting.port("input");
    input.load(
        voltage ->
            voltage.dc() / (step.isZero() || mounting.age().compareTo(step) < 0 ? before : after)
                + (voltage.dc() > 0 ? amperes : 0));
    input.addCapacitance(mounting.number("capacitance"));
  }
}
