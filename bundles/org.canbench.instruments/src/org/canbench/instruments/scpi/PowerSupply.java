package org.canbench.instruments.scpi;

import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.Waveform;
import org.canbench.simulation.scpi.SimulatedInstrument;

/**
 * A laboratory supply with one output, which holds its voltage until it meets its current limit.
 */
public final class PowerSupply {
  private static final String LEVEL = "[:LEVel][:IMMediate][:AMPLitude]";
  private static final double BLEEDER_OHMS = 1000;
  private static final int BISECTIONS = 40;

  private final Net output;
  private double volts;
  private double amperes;
  private boolean on;

  public PowerSupply(BehaviourContext context) {
    SimulatedInstrument scpi = context.instrument();
    double ratedVolts = context.number("ratedVoltage");
    double ratedAmperes = context.number("ratedCurrent");
    output = context.port("output");
    output.feed(() -> Waveform.direct(regulated()), BLEEDER_OHMS);
    scpi.onReset(
        () -> {
          volts = 0;
          amperes = ratedAmperes;
          on = false;
        });
    scpi.on("[SOURce:]VOLTage" + LEVEL, request -> volts = request.number(0, ratedVolts));
    scpi.on("[SOURce:]CURRent" + LEVEL, request -> amperes = request.number(0, ratedAmperes));
    scpi.on("OUTPut[:STATe]", request -> on = request.flag());
    scpi.answer("[SOURce:]VOLTage" + LEVEL + "?", request -> SimulatedInstrument.textOf(volts));
    scpi.answer("[SOURce:]CURRent" + LEVEL + "?", request -> SimulatedInstrument.textOf(amperes));
    scpi.answer("OUTPut[:STATe]?", request -> on ? "1" : "0");
    scpi.answer(
        "MEASure[:SCALar]:VOLTage[:DC]?",
        request -> SimulatedInstrument.textOf(output.voltage().dc()));
    scpi.answer(
        "MEASure[:SCALar]:CURRent[:DC]?", request -> SimulatedInstrument.textOf(delivered()));
  }

  /** None while a capacitor holds the terminals above the supply's own voltage. */
  private double delivered() {
    double own = regulated();
    return on && output.voltage().dc() <= own ? output.currentAt(Waveform.direct(own)) : 0;
  }

  private double regulated() {
    if (!on || output.currentAt(Waveform.direct(volts)) <= amperes) {
      return on ? volts : 0;
    }
    double low = 0;
    double high = volts;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (output.currentAt(Waveform.direct(middle)) <= amperes) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
