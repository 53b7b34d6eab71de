package org.canbench.instruments;

import java.time.Duration;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.NmtCommand;
import org.canbench.model.Address;
import org.canbench.simulation.Mounting;
import org.canbench.simulation.Net;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;

/** The Regatron TopCon: a ramping voltage source with current and power limits and trips. */
final class TopCon {
  private static final double PARTS = 4000;
  private static final Duration CONTROL_CYCLE = Duration.ofMillis(10);

  private static final Address VOLTAGE = Address.of(0x2010);
  private static final Address CURRENT = Address.of(0x2011);
  private static final Address POWER = Address.of(0x2012);
  private static final Address OVERVOLTAGE = Address.of(0x2030);
  private static final Address OVERCURRENT = Address.of(0x2031);

  private static final int RUN = 1;
  private static final int RESET_ERROR = 2;
  private static final int OUTPUT_ON = 1;
  private static final int VOLTAGE_CONTROL = 1 << 1;
  private static final int CURRENT_CONTROL = 1 << 2;
  private static final int POWER_CONTROL = 1 << 3;
  private static final int ERROR = 1 << 15;

  private final SimulatedNode node;
  private final Net output;
  private final double nominalVoltage;
  private final double nominalCurrent;
  private final double nominalPower;
  private final double voltsPerCycle;
  private boolean running;
  private boolean tripped;
  private int control = VOLTAGE_CONTROL;
  private double volts;

  TopCon(Mounting mounting) {
    node = mounting.node();
    output = mounting.port("output");
    // The unit states its ratings in whole volts, amperes and kilowatts, and scales by those.
    nominalVoltage = Math.rint(mounting.number("nominalVoltage"));
    nominalCurrent = Math.rint(mounting.number("nominalCurrent"));
    nominalPower = Math.rint(mounting.number("nominalPower") / 1000) * 1000;
    voltsPerCycle = mounting.number("slewRate") * CONTROL_CYCLE.toMillis() / 1000;
    node.onRead(Address.of(0x2000), () -> nominalVoltage);
    node.onRead(Address.of(0x2001), () -> nominalCurrent);
    node.onRead(Address.of(0x2002), () -> nominalPower / 1000);
    node.onRead(Address.of(0x2020), () -> volts / nominalVoltage * PARTS);
    node.onRead(Address.of(0x2021), () -> amperesAt(volts) / nominalCurrent * PARTS);
    node.onRead(Address.of(0x2022), () -> volts * amperesAt(volts) / nominalPower * PARTS);
    node.onRead(
        Address.of(0x2023), () -> (running ? OUTPUT_ON | control : 0) | (tripped ? ERROR : 0));
    node.onWrite(Address.of(0x2014), command -> obey((int) command));
    node.onReset(
        command -> {
          if (command == NmtCommand.RESET_NODE) {
            running = false;
            tripped = false;
          }
        });
    output.drive(() -> Waveform.direct(volts));
    mounting.scheduler().every(CONTROL_CYCLE, this::regulate);
  }

  private void obey(int command) {
    if (command != RESET_ERROR) {
      running = command == RUN && !tripped;
    } else if (tripped) {
      tripped = false;
      node.report(new Emergency(0, 0, 0), 8);
    }
  }

  private void regulate() {
    double target = running ? scaled(VOLTAGE, nominalVoltage) : 0;
    double next = volts + Math.max(-voltsPerCycle, Math.min(voltsPerCycle, target - volts));
    control = limitAt(next);
    volts = control == VOLTAGE_CONTROL ? next : highestAllowedBelow(next);
    if (running && volts > scaled(OVERVOLTAGE, nominalVoltage)) {
      trip(new Emergency(0x3300, 0x05, 0x30));
    } else if (running && amperesAt(volts) > scaled(OVERCURRENT, nominalCurrent)) {
      trip(new Emergency(0x2300, 0x03, 0x21));
    }
  }

  private int limitAt(double voltage) {
    double amperes = amperesAt(voltage);
    if (amperes > scaled(CURRENT, nominalCurrent)) {
      return CURRENT_CONTROL;
    }
    return amperes * voltage > scaled(POWER, nominalPower) ? POWER_CONTROL : VOLTAGE_CONTROL;
  }

  private double highestAllowedBelow(double voltage) {
    double low = 0;
    double high = voltage;
    while (high - low > 1e-4) {
      double middle = (low + high) / 2;
      if (limitAt(middle) == VOLTAGE_CONTROL) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void trip(Emergency emergency) {
    running = false;
    tripped = true;
    node.report(emergency, 8);
  }

  private double amperesAt(double voltage) {
    return output.currentAt(Waveform.direct(voltage));
  }

  private double scaled(Address reference, double nominal) {
    return node.get(reference) / PARTS * nominal;
  }
}
