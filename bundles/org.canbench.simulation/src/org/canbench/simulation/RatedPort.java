package org.canbench.simulation;

import java.math.BigDecimal;
import java.util.function.Consumer;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;

/** Watches one rating of a port, and reports each time that it is exceeded. */
final class RatedPort {
  /** So that a value which is exactly at the rating does not exceed it by rounding. */
  private static final double MARGIN = 1 + 1e-6;

  private final String device;
  private final SimulatedDevice.Rating rating;
  private final Net net;
  private final Unit unit;
  private final double most;
  private final int firstLoad;
  private int endLoad;
  private boolean exceeded;

  /** To be made before the device adds its loads. */
  RatedPort(String device, SimulatedDevice.Rating rating, Net net) {
    this.device = device;
    this.rating = rating;
    this.net = net;
    unit =
        SimulatedDevice.Rating.UNITS.stream()
            .filter(each -> each.dimension().equals(rating.most().unit().dimension()))
            .findFirst()
            .orElseThrow();
    most = rating.most().base().doubleValue();
    firstLoad = net.loadCount();
  }

  /** The loads that were added until now are the device's own. */
  void installed() {
    endLoad = net.loadCount();
  }

  void watch(Consumer<String> warnings) {
    double value = present();
    boolean before = exceeded;
    exceeded = value > most * MARGIN;
    if (exceeded && !before) {
      warnings.accept(
          "in the simulation, "
              + device
              + "."
              + rating.port()
              + " has reached "
              + new Quantity(BigDecimal.valueOf(value), unit)
              + ", beyond its rating of "
              + rating.most());
    }
  }

  /** A voltage counts by its peak; current and power by their mean. */
  private double present() {
    Waveform voltage = net.voltage();
    if (unit.symbol().equals("V")) {
      return Math.abs(voltage.dc()) + voltage.amplitude();
    }
    double amperes =
        rating.isInput() ? net.currentAt(voltage, firstLoad, endLoad) : net.currentAt(voltage);
    return Math.abs(unit.symbol().equals("A") ? amperes : amperes * voltage.dc());
  }
}
