package org.canbench.instruments;

import java.time.Duration;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.model.Pdo;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;
import org.canbench.transport.Frame;

/** The ECM Ripple Generator 2550: passes its input through and adds a sine. */
final class Ripple2550 {
  private static final Address AMPLITUDE = new Address(0x5052, 0);
  private static final Address STEP = new Address(0x5052, 1);
  private static final Address WAVE = Address.of(0x5053);
  private static final Address COMMAND = new Address(0x1023, 1);
  private static final Address STATUS = new Address(0x1023, 2);
  private static final double HERTZ_PER_STEP = 150_000 / (2 * Math.PI);
  private static final double DROP_VOLTS = 2;
  private static final double DIVIDER_OHMS = 1e6;
  private static final int SINE = 1;

  private static final int RESET_TPDOS = 0x1F;
  private static final int KEEP_IDS = 0x22;
  private static final int DERIVE_IDS = 0x23;
  private static final int OUTPUT_ON = 0x40;
  private static final int OUTPUT_OFF = 0x41;
  private static final int FACTORY_RESET = 0xDF;
  private static final int COMPLETED = 0;
  private static final int FAILED = 2;
  private static final int EXECUTING = 0xFF;

  private static final Duration EEPROM_TIME = Duration.ofMillis(50);
  private static final Duration EMERGENCY_PERIOD = Duration.ofMillis(500);
  private static final double WARMING_SECONDS = 60;
  private static final double TRIP_CELSIUS = 85;
  private static final double RELEASE_CELSIUS = 70;
  private static final double FET_RISE_PER_WATT = 0.1;
  private static final int FET_OVERHEATED = 0x74;
  private static final int IGBT_OVERHEATED = 0x75;

  private final SimulatedNode node;
  private final BehaviourContext context;
  private final Net output;
  private final double bandwidth;
  private boolean remote;
  private boolean on;
  private boolean derivesIds = true;
  private double heatsink;
  private double fets;
  private int error;

  Ripple2550(BehaviourContext context) {
    this.context = context;
    node = context.node();
    remote = context.flag("remote");
    bandwidth = context.number("bandwidth");
    heatsink = context.number("ambient");
    fets = heatsink;
    Net input = context.port("input");
    output = context.port("output");
    output.feed(() -> outputFor(input.voltage()), DIVIDER_OHMS);
    input.load(voltage -> output.currentAt(outputFor(voltage)));

    node.onRead(Address.of(0x2001), () -> heatsink);
    node.onRead(Address.of(0x2002), () -> error == 0 ? 0 : 1);
    node.onRead(Address.of(0x2003), () -> error);
    node.onRead(Address.of(0x2004), () -> node.get(AMPLITUDE));
    node.onRead(Address.of(0x2005), () -> node.get(STEP) * HERTZ_PER_STEP / 1000);
    node.onRead(Address.of(0x2006), () -> input.voltage().dc());
    node.onRead(Address.of(0x2007), () -> output.voltage().dc() + output.voltage().amplitude());
    node.onRead(Address.of(0x2008), () -> node.get(WAVE));
    node.onRead(Address.of(0x2009), () -> fets);
    node.onWrite(AMPLITUDE, volts -> admit(true));
    // The step is a REAL32, so the ends of the range arrive slightly rounded.
    node.onWrite(
        STEP,
        step ->
            admit(
                step == 0 || step * HERTZ_PER_STEP > 999.99 && step * HERTZ_PER_STEP < 25_000.01));
    node.onWrite(WAVE, wave -> admit(wave == SINE));
    node.onWrite(COMMAND, command -> execute((int) command));
    node.translateSdo(Ripple2550::takeAsInTheManual, Ripple2550::answerAsInTheManual);
    node.onReset(this::restarted);
    context
        .scheduler()
        .every(
            EMERGENCY_PERIOD,
            () -> {
              warmUp();
              node.report(
                  error == 0 ? new Emergency(0, 0, 0) : new Emergency(0x4200, 0x09, error), 6);
            });
  }

  /** The manual enables a TPDO with the command for one byte, followed by four. */
  private static Frame takeAsInTheManual(Frame request) {
    return request.length() == 8
            && request.at(0) == 0x2F
            && request.at(2) == 0x18
            && request.at(3) == PdoSettings.COB_ID
        ? withCommand(request, 0x23)
        : request;
  }

  /** The manual answers the reads of an OS command's status and reply as if they were writes. */
  private static Frame answerAsInTheManual(Frame reply) {
    return reply.at(0) == 0x4F
            && reply.unsigned(1, 2) == COMMAND.index()
            && reply.at(3) >= STATUS.subIndex()
        ? withCommand(reply, 0x60)
        : reply;
  }

  private static Frame withCommand(Frame frame, int command) {
    byte[] data = frame.data();
    data[0] = (byte) command;
    return Frame.of(frame.id(), data);
  }

  private void restarted(NmtCommand command) {
    on &= command != NmtCommand.RESET_NODE;
    for (int number = 0; derivesIds && number < 4; number++) {
      Pdo pdo = new Pdo(true, number);
      Address id = pdo.communication(PdoSettings.COB_ID);
      node.set(
          id,
          CobId.of((long) node.get(id))
              .withCanId(pdo.defaultBase() + node.nodeId() % 0x80)
              .unsigned());
    }
    node.nmt().start();
  }

  private void admit(boolean valid) throws SdoException {
    if (!remote || !valid) {
      throw SdoException.refusal(remote ? AbortCode.INVALID_VALUE : AbortCode.LOCAL_CONTROL);
    }
  }

  private void execute(int command) throws SdoException {
    switch (command) {
      case OUTPUT_ON, OUTPUT_OFF -> {
        admit(true);
        on = command == OUTPUT_ON && error == 0;
        node.set(STATUS, command == OUTPUT_ON && !on ? FAILED : COMPLETED);
      }
      case KEEP_IDS, DERIVE_IDS -> writeEeprom(() -> derivesIds = command == DERIVE_IDS);
      case RESET_TPDOS ->
          writeEeprom(
              () -> node.restore(address -> address.index() >= 0x1800 && address.index() < 0x1C00));
      case FACTORY_RESET ->
          writeEeprom(
              () -> {
                derivesIds = true;
                remote = false;
                node.restore(address -> true);
              });
      default -> node.set(STATUS, FAILED);
    }
  }

  private void writeEeprom(Runnable effect) {
    node.set(STATUS, EXECUTING);
    context
        .scheduler()
        .after(
            EEPROM_TIME,
            () -> {
              effect.run();
              node.set(STATUS, COMPLETED);
            });
  }

  /** The heatsink takes the pass losses. The FETs lie above it by what the ripple costs them. */
  private void warmUp() {
    Waveform voltage = output.voltage();
    double amperes = output.currentAt(voltage);
    double settled = context.number("ambient") + context.number("heatsink") * DROP_VOLTS * amperes;
    heatsink += (settled - heatsink) * EMERGENCY_PERIOD.toMillis() / 1000 / WARMING_SECONDS;
    fets =
        heatsink
            + FET_RISE_PER_WATT * amperes * voltage.amplitude() * voltage.frequency() / 150_000;
    if (fets > TRIP_CELSIUS && error == 0) {
      error = heatsink > TRIP_CELSIUS ? IGBT_OVERHEATED : FET_OVERHEATED;
      on = false;
    } else if (fets < RELEASE_CELSIUS) {
      error = 0;
    }
  }

  private Waveform outputFor(Waveform input) {
    if (!on || input.dc() <= DROP_VOLTS) {
      return Waveform.ZERO;
    }
    Waveform direct = Waveform.direct(input.dc() - DROP_VOLTS);
    double frequency = node.get(STEP) * HERTZ_PER_STEP;
    // It cannot sink current, so the ripple into a capacitor is no more than the load draws anyway.
    double admittance = 2 * Math.PI * frequency * output.capacitance();
    double allowed =
        Math.min(
            input.dc() / 4, admittance == 0 ? input.dc() : output.currentAt(direct) / admittance);
    double loss = bandwidth == 0 ? 1 : StrictMath.hypot(1, frequency / bandwidth);
    return new Waveform(
        direct.dc(), frequency == 0 ? 0 : Math.min(node.get(AMPLITUDE), allowed) / loss, frequency);
  }
}
