package org.canbench.instruments.io;

import java.time.Duration;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.device.value.ValueException;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedNode;

/** Makes the EDS of any CiA 401 module one with terminals, and with error values. */
public final class IoModule {
  public static final String MODEL = "cia401";

  private static final Duration SCAN_PERIOD = Duration.ofMillis(1);

  private final DigitalLines digital;
  private final AnalogChannels analog;

  public IoModule(BehaviourContext context) {
    SimulatedNode node = context.node();
    // Without a bench there are no wires, and nothing else would ever change an input.
    boolean loopBack = context.flagOr("loopBack", true);
    digital = new DigitalLines(context, loopBack);
    analog = new AnalogChannels(context, loopBack);
    if (digital.isEmpty() && analog.isEmpty()) {
      throw new ValueException(
          "it has none of the inputs and outputs of CiA 401, such as 0x6000 or 0x6200");
    }
    node.onReset(
        command -> {
          if (command == NmtCommand.RESET_NODE) {
            digital.reset();
            analog.reset();
          }
        });
    node.nmt()
        .onStateChange(
            () -> {
              if (node.nmt().state() == NmtState.STOPPED) {
                takeErrorValues();
              }
            });
    node.reactions().onMasterLost(this::takeErrorValues);
    node.reactions()
        .onFault(
            Fault.Kind.EMCY,
            fault -> {
              if (fault.code() > 0xFF) {
                takeErrorValues();
              }
              return () -> {};
            });
    if (digital.hasFedInputs() || analog.hasFedInputs()) {
      context
          .scheduler()
          .every(
              SCAN_PERIOD,
              () -> {
                digital.scan();
                analog.scan();
              });
    }
  }

  private void takeErrorValues() {
    digital.takeErrorValues();
    analog.takeErrorValues();
  }
}
