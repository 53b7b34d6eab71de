package org.canbench.instruments;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.model.Pdo;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;
import org.canbench.transport.Scheduler;

/** The Regatron TopCon: a ramping voltage source with current and power limits and trips. */
final class TopCon {
  private static final double PARTS = 4000;
  private static final Duration CONTROL_CYCLE = Duration.ofMillis(10);

  private static final double BLEEDER_OHMS = 10_000;
  private static final int LAST_SYNCHRONOUS = 240;
  private static final int REMOTE_AT_SYNC = 252;
  private static final int REMOTE = 253;
  private static final int ASYNCHRONOUS = 254;
  private static final Address VOLTAGE = Address.of(0x2010);
  private static final Address CURRENT = Address.of(0x2011);
  private static final Address POWER = Address.of(0x2012);
  private static final Address RESISTANCE = Address.of(0x2013);
  private static final Address OVERVOLTAGE = Address.of(0x2030);
  private static final Address OVERCURRENT = Address.of(0x2031);

  private static final List<Address> SET_POINTS =
      List.of(VOLTAGE, CURRENT, POWER, RESISTANCE, OVERVOLTAGE, OVERCURRENT);
  private static final Address REGISTER = new Address(0x2100, 1);
  private static final Address REGISTER_VALUE = new Address(0x2100, 2);
  private static final int WARNING = 1 << 14;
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
  private final boolean warns;
  private final Map<Double, Double> registers = new HashMap<>();
  private boolean local;
  private boolean running;
  private boolean tripped;
  private int control = VOLTAGE_CONTROL;
  private double volts;

  TopCon(BehaviourContext context) {
    node = context.node();
    output = context.port("output");
    // The unit states its ratings in whole volts, amperes and kilowatts, and scales by those.
    nominalVoltage = Math.rint(context.number("nominalVoltage"));
    nominalCurrent = Math.rint(context.number("nominalCurrent"));
    nominalPower = Math.rint(context.number("nominalPower") / 1000) * 1000;
    voltsPerCycle = context.number("slewRate") * CONTROL_CYCLE.toMillis() / 1000;
    node.onRead(Address.of(0x2000), () -> nominalVoltage);
    node.onRead(Address.of(0x2001), () -> nominalCurrent);
    node.onRead(Address.of(0x2002), () -> nominalPower / 1000);
    warns = context.flag("warning");
    if (context.flag("local")) {
      context
          .scheduler()
          .after(
              context.time("localTime"), () -> local = node.nmt().state() != NmtState.OPERATIONAL);
    }
    node.storeOnly(SET_POINTS::contains);
    node.nmt().onStateChange(() -> local &= node.nmt().state() != NmtState.OPERATIONAL);
    node.onRefusedPdo(() -> node.report(new Emergency(0x8200, registerOf(0x8200), 0), 8));
    ignoreWritesWhileLocal(context.scheduler());
    refuseOtherPdoTypes();
    node.onWrite(REGISTER, address -> require(address <= 0xFFFFFF));
    node.onWrite(REGISTER_VALUE, value -> registers.put(node.get(REGISTER), value));
    node.onRead(REGISTER_VALUE, () -> registers.getOrDefault(node.get(REGISTER), 0.0));
    int fault = (int) context.number("faultCode");
    if (fault != 0) {
      context
          .scheduler()
          .after(context.time("faultTime"), () -> trip(fault, (int) context.number("faultData")));
    }
    node.onWrite(Address.of(0x2014), command -> obey((int) command));
    node.onReset(
        command -> {
          if (command == NmtCommand.RESET_NODE) {
            running = false;
            tripped = false;
          }
        });
    double battery = context.number("battery");
    output.feed(() -> Waveform.direct(Math.max(volts, battery)), BLEEDER_OHMS);
    context.scheduler().every(CONTROL_CYCLE, this::regulate);
  }

  private static void require(boolean valid) throws SdoException {
    if (!valid) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
  }

  /** It confirms such a write, and then takes no notice of it. */
  private void ignoreWritesWhileLocal(Scheduler scheduler) {
    for (Address address : SET_POINTS) {
      node.onWrite(
          address,
          value -> {
            double before = node.get(address);
            if (local) {
              scheduler.after(Duration.ZERO, () -> node.set(address, before));
            }
          });
    }
  }

  private void refuseOtherPdoTypes() {
    for (int number = 0; number < 4; number++) {
      node.onWrite(
          new Pdo(true, number).communication(PdoSettings.TRANSMISSION_TYPE),
          type ->
              require(
                  type >= 1 && type <= LAST_SYNCHRONOUS
                      || type == REMOTE_AT_SYNC
                      || type == REMOTE));
      node.onWrite(
          new Pdo(false, number).communication(PdoSettings.TRANSMISSION_TYPE),
          type -> require(type <= LAST_SYNCHRONOUS || type == ASYNCHRONOUS));
    }
  }

  private void obey(int command) {
    if (local) {
      return;
    }
    if (command != RESET_ERROR) {
      running = command == RUN && !tripped;
    } else if (tripped) {
      tripped = false;
      node.report(new Emergency(0, 0, 0), 8);
    }
    publish(amperesAt(volts));
  }

  private void publish(double amperes) {
    node.set(Address.of(0x2020), output.voltage().dc() / nominalVoltage * PARTS);
    node.set(Address.of(0x2021), amperes / nominalCurrent * PARTS);
    node.set(Address.of(0x2022), volts * amperes / nominalPower * PARTS);
    node.set(
        Address.of(0x2023),
        (running ? OUTPUT_ON | control : 0) | (warns ? WARNING : 0) | (tripped ? ERROR : 0));
  }

  private void regulate() {
    double ohms = scaled(RESISTANCE, node.get(Address.of(0x2003)) / 1000);
    double set = running ? scaled(VOLTAGE, nominalVoltage) : 0;
    double target =
        ohms == 0 ? set : highestBelow(set, voltage -> voltage + ohms * amperesAt(voltage) <= set);
    double next = volts + Math.max(-voltsPerCycle, Math.min(voltsPerCycle, target - volts));
    control = limitAt(next);
    volts =
        control == VOLTAGE_CONTROL
            ? next
            : highestBelow(next, voltage -> limitAt(voltage) == VOLTAGE_CONTROL);
    double amperes = amperesAt(volts);
    if (running && volts > scaled(OVERVOLTAGE, nominalVoltage)) {
      trip(0x3300, 0x30);
    } else if (running && amperes > scaled(OVERCURRENT, nominalCurrent)) {
      trip(0x2300, 0x21);
    }
    publish(amperes);
  }

  private int limitAt(double voltage) {
    double amperes = amperesAt(voltage);
    if (amperes > scaled(CURRENT, nominalCurrent)) {
      return CURRENT_CONTROL;
    }
    return amperes * voltage > scaled(POWER, nominalPower) ? POWER_CONTROL : VOLTAGE_CONTROL;
  }

  private static double highestBelow(double voltage, DoublePredicate allowed) {
    double low = 0;
    double high = voltage;
    while (high - low > 1e-4) {
      double middle = (low + high) / 2;
      if (allowed.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void trip(int code, int data) {
    running = false;
    tripped = true;
    node.report(new Emergency(code, registerOf(code), data), 8);
  }

  private static int registerOf(int code) {
    return switch (code >> 12) {
      case 2 -> 0x03;
      case 3 -> 0x05;
      case 4 -> 0x09;
      case 8 -> 0x11;
      default -> 0x81;
    };
  }

  private double amperesAt(double voltage) {
    return output.currentAt(Waveform.direct(voltage));
  }

  private double scaled(Address reference, double nominal) {
    return node.get(reference) / PARTS * nominal;
  }
}
