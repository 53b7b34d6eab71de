package org.canbench.instruments;

import java.time.Duration;
import org.canbench.canopen.AbortCode;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.NmtCommand;
import org.canbench.canopen.SdoException;
import org.canbench.model.Address;
import org.canbench.simulation.Mounting;
import org.canbench.simulation.Net;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;

/** The ECM Ripple Generator 2550: passes its input through and adds a sine. */
final class Ripple2550 {
  private static final Address AMPLITUDE = new Address(0x5052, 0);
  private static final Address STEP = new Address(0x5052, 1);
  private static final Address WAVE = Address.of(0x5053);
  private static final Address COMMAND = new Address(0x1023, 1);
  private static final Address STATUS = new Address(0x1023, 2);

  private static final double HERTZ_PER_STEP = 150_000 / (2 * Math.PI);
  private static final double DROP_VOLTS = 2;
  private static final int SINE = 1;
  private static final int OUTPUT_ON = 0x40;
  private static final int OUTPUT_OFF = 0x41;
  private static final int COMPLETED = 0;
  private static final int FAILED = 2;
  private static final Duration EMERGENCY_PERIOD = Duration.ofMillis(500);

  private final SimulatedNode node;
  private final boolean remote;
  private boolean on;

  Ripple2550(Mounting mounting) {
    node = mounting.node();
    remote = mounting.flag("remote");
    Net input = mounting.port("input");
    Net output = mounting.port("output");
    output.drive(() -> outputFor(input.voltage()));
    input.load(voltage -> output.currentAt(outputFor(voltage)));
    node.onRead(Address.of(0x2004), () -> node.get(AMPLITUDE));
    node.onRead(Address.of(0x2005), () -> node.get(STEP) * HERTZ_PER_STEP / 1000);
    node.onRead(Address.of(0x2006), () -> input.voltage().dc());
    node.onRead(Address.of(0x2007), () -> output.voltage().dc() + output.voltage().amplitude());
    node.onRead(Address.of(0x2008), () -> node.get(WAVE));
    node.onWrite(AMPLITUDE, volts -> admit(true));
    // The step is a REAL32, so the ends of the range arrive slightly rounded.
    node.onWrite(
        STEP,
        step ->
            admit(
                step == 0 || step * HERTZ_PER_STEP > 999.99 && step * HERTZ_PER_STEP < 25_000.01));
    node.onWrite(WAVE, wave -> admit(wave == SINE));
    node.onWrite(COMMAND, command -> execute((int) command));
    node.onReset(
        command -> {
          on &= command != NmtCommand.RESET_NODE;
          node.nmt().start();
        });
    mounting.scheduler().every(EMERGENCY_PERIOD, () -> node.report(new Emergency(0, 0, 0), 6));
  }

  private void admit(boolean valid) throws SdoException {
    if (!remote || !valid) {
      throw SdoException.refusal(remote ? AbortCode.INVALID_VALUE : AbortCode.LOCAL_CONTROL);
    }
  }

  private void execute(int command) throws SdoException {
    admit(true);
    boolean known = command == OUTPUT_ON || command == OUTPUT_OFF;
    if (known) {
      on = command == OUTPUT_ON;
    }
    node.set(STATUS, known ? COMPLETED : FAILED);
  }

  private Waveform outputFor(Waveform input) {
    if (!on || input.dc() <= DROP_VOLTS) {
      return Waveform.ZERO;
    }
    double frequency = node.get(STEP) * HERTZ_PER_STEP;
    return new Waveform(
        input.dc() - DROP_VOLTS,
        frequency == 0 ? 0 : Math.min(node.get(AMPLITUDE), input.dc() / 4),
        frequency);
  }
}
