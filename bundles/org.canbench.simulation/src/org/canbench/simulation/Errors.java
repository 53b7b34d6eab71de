package org.canbench.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.EmergencyProducer;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.Watchdog;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** A node's error register, its error history and its emergency messages. */
final class Errors {
  static final int COMMUNICATION = 0x11;

  private static final Address REGISTER = Address.of(0x1001);
  private static final Address HISTORY = Address.of(0x1003);
  private static final Address EMCY_ID = Address.of(0x1014);

  private final NodeValues values;
  private final NmtSlave nmt;
  private final IntSupplier nodeId;
  private final EmergencyProducer producer;
  private final List<Long> history = new ArrayList<>();
  private int ownRegister;
  private int conditions;

  Errors(
      NodeValues values,
      NmtSlave nmt,
      IntSupplier nodeId,
      Consumer<Frame> bus,
      Scheduler scheduler) {
    this.values = values;
    this.nmt = nmt;
    this.nodeId = nodeId;
    producer =
        new EmergencyProducer(
            bus,
            scheduler,
            () -> Duration.ofNanos((values.integer(0x1015, 0, 0) & 0xFFFF) * 100_000));
    nmt.onStateChange(
        () -> {
          if (!nmt.isServing()) {
            producer.clear();
          }
        });
    values.addRule(this::check);
    values.addCommand(
        HISTORY,
        (address, data) -> {
          if (NodeValues.bitsOf(data) != 0) {
            throw SdoException.refusal(AbortCode.INVALID_VALUE);
          }
          history.clear();
        });
    for (DictionaryEntry entry : values.dictionary().entries()) {
      int sub = entry.address().subIndex();
      if (entry.address().index() == HISTORY.index()) {
        values.addSource(
            entry.address(),
            () ->
                sub > history.size()
                    ? Optional.empty()
                    : Optional.of(
                        entry.type().bytesOf(sub == 0 ? history.size() : history.get(sub - 1))));
      }
    }
  }

  private void check(Address address, byte[] data) throws SdoException {
    CobId wanted = CobId.of(NodeValues.bitsOf(data));
    if (address.equals(EMCY_ID)
        && wanted.isValid()
        && (!wanted.isAssignable() || id().isValid() && !id().matches(wanted.frame()))) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
  }

  private CobId id() {
    return CobId.of(values.integer(EMCY_ID).orElse(Emergency.BASE + nodeId.getAsInt()));
  }

  void reset() {
    history.clear();
    ownRegister = 0;
  }

  /** An error of the device itself, or with code 0 its end. */
  void report(Emergency emergency, int length) {
    ownRegister = emergency.register();
    announce(emergency.code(), emergency.data(), length);
  }

  /** A communication error that comes and goes. The end of the last one is announced too. */
  Watchdog.Listener condition(int code, long data) {
    return present -> {
      conditions += present ? 1 : -1;
      if (present || conditions == 0) {
        announce(present ? code : 0, present ? data : 0, Frame.MAX_LENGTH);
      }
    };
  }

  private void announce(int code, long data, int length) {
    int register = ownRegister | (conditions > 0 ? COMMUNICATION : 0);
    values.setInteger(REGISTER, register);
    if (code > 0xFF) {
      history.add(0, (data & 0xFFFF) << 16 | code);
      if (history.size() > values.dictionary().highestSubIndex(HISTORY.index())) {
        history.remove(history.size() - 1);
      }
    }
    if (nmt.isServing() && id().isValid()) {
      producer.send(new Emergency(code, register, data).toFrame(id(), length));
    }
  }
}
