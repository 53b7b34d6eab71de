package org.canbench.instruments.scpi;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.scpi.Request;
import org.canbench.simulation.scpi.SimulatedInstrument;

/** A bench multimeter. Current flows in at {@code shunt}, and out at {@code through}. */
public final class Multimeter {
  /** A range shows this much more than its name says. */
  private static final double OVERRANGE = 1.2;

  private final SimulatedInstrument scpi;
  private final Duration aperture;
  private final double gain;
  private DoubleSupplier configured;

  public Multimeter(BehaviourContext context) {
    scpi = context.instrument();
    aperture = context.time("aperture");
    gain = 1 + context.number("gainError");
    double ohms = context.number("resistance");
    Net input = context.port("input");
    Net shunt = context.port("shunt");
    Net through = context.port("through");
    through.drive(shunt::voltage);
    shunt.load(through::currentAt);
    DoubleSupplier volts =
        () -> {
          Duration now = context.scheduler().now();
          return input.voltage().meanOver(now, now.plus(aperture));
        };
    function("VOLTage[:DC]", 1000, volts);
    function("VOLTage:AC", 750, () -> input.voltage().amplitude() / Math.sqrt(2));
    function("CURRent[:DC]", 10, () -> through.currentAt(shunt.voltage()));
    function("RESistance", 100e6, () -> ohms);
    function(
        "FREQuency", 1e6, () -> input.voltage().amplitude() > 0 ? input.voltage().frequency() : 0);
    scpi.onReset(() -> configured = within(1000, volts));
    scpi.answer("READ?", this::read);
  }

  private void function(String header, double highestRange, DoubleSupplier reading) {
    Consumer<Request> configure =
        request -> {
          boolean automatic = request.skips("AUTO", "DEFault") || !request.hasMore();
          double range = automatic ? highestRange : request.number(0, highestRange);
          // The resolution makes no difference here.
          if (!request.skips("DEFault") && request.hasMore()) {
            request.number(0, highestRange);
          }
          configured = within(range, reading);
        };
    scpi.on("CONFigure:" + header, configure);
    scpi.answer(
        "MEASure:" + header + "?",
        request -> {
          configure.accept(request);
          return read(request);
        });
  }

  private DoubleSupplier within(double range, DoubleSupplier reading) {
    return () -> {
      double value = reading.getAsDouble() * gain;
      return Math.abs(value) > OVERRANGE * range
          ? Math.copySign(SimulatedInstrument.OVERLOAD, value)
          : value;
    };
  }

  private String read(Request request) {
    request.takes(aperture);
    return SimulatedInstrument.textOf(configured.getAsDouble());
  }
}
