package org.canbench.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** One simulated output and the inputs wired to it. */
public final class Net {
  private final List<ToDoubleFunction<Waveform>> loads = new ArrayList<>();
  private Supplier<Waveform> source = () -> Waveform.ZERO;

  private double farads;

  public void addCapacitance(double more) {
    farads += more;
  }

  public double capacitance() {
    return farads;
  }

  public void drive(Supplier<Waveform> output) {
    source = output;
  }

  /** Adds a load, as the mean amperes that it draws from a voltage. */
  public void load(ToDoubleFunction<Waveform> amperes) {
    loads.add(amperes);
  }

  public Waveform voltage() {
    return source.get();
  }

  public double currentAt(Waveform voltage) {
    double amperes = 0;
    for (ToDoubleFunction<Waveform> load : loads) {
      amperes += load.applyAsDouble(voltage);
    }
    return amperes;
  }
}
