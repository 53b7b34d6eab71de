package org.canbench.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.canbench.transport.Scheduler;

/** One simulated output and the inputs wired to it. */
public final class Net {
  /** Below this, a capacitor counts as empty. */
  private static final double EMPTY_VOLTS = 1e-3;

  private final Scheduler scheduler;
  private final List<ToDoubleFunction<Waveform>> loads = new ArrayList<>();
  private Supplier<Waveform> source = () -> Waveform.ZERO;
  private OptionalDouble bleederOhms = OptionalDouble.empty();
  private boolean wired;
  private double farads;
  private double charged;
  private Duration chargedAt = Duration.ZERO;

  Net(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  void markWired() {
    wired = true;
  }

  /** Whether a wire of the bench begins or ends here. */
  public boolean isWired() {
    return wired;
  }

  public void addCapacitance(double more) {
    farads += more;
  }

  public double capacitance() {
    return farads;
  }

  /** For an output that forces its voltage in both directions. */
  public void drive(Supplier<Waveform> output) {
    source = output;
  }

  /**
   * For an output that cannot sink current. Capacitors then keep their charge until the loads and
   * the output's own resistor have taken it.
   */
  public void feed(Supplier<Waveform> output, double ohms) {
    source = output;
    bleederOhms = OptionalDouble.of(ohms);
  }

  /** Adds a load, as the mean amperes that it draws from a voltage. */
  public void load(ToDoubleFunction<Waveform> amperes) {
    loads.add(amperes);
  }

  int loadCount() {
    return loads.size();
  }

  boolean holdsCharge() {
    return farads > 0 && bleederOhms.isPresent();
  }

  /** Called regularly, so that the charge does not depend on who looks at the voltage. */
  void followCharge() {
    charged = voltage().dc();
    chargedAt = scheduler.now();
  }

  public Waveform voltage() {
    Waveform driven = source.get();
    if (charged < EMPTY_VOLTS || charged <= driven.dc()) {
      return driven;
    }
    double amperes = currentAt(Waveform.direct(charged)) + charged / bleederOhms.orElseThrow();
    double seconds = scheduler.now().minus(chargedAt).toNanos() / 1e9;
    double left = charged * StrictMath.exp(-amperes * seconds / (farads * charged));
    return left > Math.max(EMPTY_VOLTS, driven.dc()) ? Waveform.direct(left) : driven;
  }

  public double currentAt(Waveform voltage) {
    return currentAt(voltage, 0, loads.size());
  }

  /** That of some of the loads, in the order in which they were added. */
  double currentAt(Waveform voltage, int first, int end) {
    double amperes = 0;
    for (int i = first; i < end; i++) {
      amperes += loads.get(i).applyAsDouble(voltage);
    }
    return amperes;
  }
}
