package org.canbench.simulation;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.zip.CRC32;
import org.canbench.canopen.ProgramControl;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.transport.Scheduler;

/**
 * The program download of CiA 302-3, for one program of a node whose EDS has the objects. It takes
 * any image, and gives its CRC-32 as the software ID. The node serves its dictionary throughout.
 */
final class BootLoader {
  private static final Duration CLEARING = Duration.ofMillis(300);
  private static final Duration WRITING = Duration.ofMillis(200);
  private static final Duration RESTARTING = Duration.ofMillis(50);

  private final NodeValues values;
  private final NmtSlave nmt;
  private final Scheduler scheduler;
  private final Runnable restart;
  private int state;
  private int error;
  private long softwareId;
  private boolean valid = true;
  private boolean replaced;
  private Duration busyUntil = Duration.ZERO;

  private BootLoader(
      int program, NodeValues values, NmtSlave nmt, Scheduler scheduler, Runnable restart) {
    this.values = values;
    this.nmt = nmt;
    this.scheduler = scheduler;
    this.restart = restart;
    Address control = new Address(ProgramControl.CONTROL, program);
    Address data = new Address(ProgramControl.DATA, program);
    boolean saysStopped =
        values.integer(control).orElse(1) == ProgramControl.STOP
            && !values.dictionary().entry(control).orElseThrow().valueText().isBlank();
    state = saysStopped ? ProgramControl.STOP : ProgramControl.START;
    softwareId = values.integer(ProgramControl.SOFTWARE_ID, program, 0);
    serve(control, () -> state);
    serve(new Address(ProgramControl.SOFTWARE_ID, program), () -> valid ? softwareId : 0);
    serve(
        new Address(ProgramControl.FLASH_STATUS, program),
        () -> ProgramControl.FlashStatus.of(isBusy(), isBusy() ? 0 : error).bits());
    values.addCommand(control, (address, bytes) -> obey((int) NodeValues.bitsOf(bytes)));
    values.addCommand(data, (address, bytes) -> take(bytes));
  }

  static void install(NodeValues values, NmtSlave nmt, Scheduler scheduler, Runnable restart) {
    for (int program = 1;
        program <= values.dictionary().highestSubIndex(ProgramControl.CONTROL);
        program++) {
      if (values.integer(new Address(ProgramControl.CONTROL, program)).isPresent()
          && values.dictionary().isWritable(new Address(ProgramControl.DATA, program))) {
        new BootLoader(program, values, nmt, scheduler, restart);
      }
    }
  }

  private void serve(Address address, LongSupplier value) {
    values
        .dictionary()
        .entry(address)
        .filter(entry -> entry.type().isInteger())
        .ifPresent(
            entry ->
                values.addSource(
                    address, () -> Optional.of(entry.type().bytesOf(value.getAsLong()))));
  }

  private boolean isBusy() {
    return scheduler.now().compareTo(busyUntil) < 0;
  }

  private static void require(boolean possible) throws SdoException {
    if (!possible) {
      throw SdoException.refusal(AbortCode.DEVICE_STATE);
    }
  }

  private void obey(int command) throws SdoException {
    if (command > ProgramControl.CLEAR) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    } else if (command == state) {
      return;
    }
    require(nmt.state() == NmtState.PRE_OPERATIONAL && !isBusy());
    if (command == ProgramControl.STOP) {
      state = ProgramControl.STOP;
    } else if (command == ProgramControl.CLEAR) {
      require(state == ProgramControl.STOP);
      state = ProgramControl.CLEAR;
      valid = false;
      error = ProgramControl.NO_VALID_PROGRAM;
      busyUntil = scheduler.now().plus(CLEARING);
    } else {
      require(valid);
      state = ProgramControl.START;
      error = 0;
      if (replaced || command == ProgramControl.RESET) {
        replaced = false;
        scheduler.after(RESTARTING, restart);
      }
    }
  }

  private void take(byte[] image) throws SdoException {
    if (state != ProgramControl.CLEAR) {
      error = ProgramControl.NOT_CLEARED;
    }
    require(state == ProgramControl.CLEAR && !isBusy());
    CRC32 crc = new CRC32();
    crc.update(image);
    softwareId = crc.getValue();
    state = ProgramControl.STOP;
    valid = true;
    replaced = true;
    error = 0;
    busyUntil = scheduler.now().plus(WRITING);
  }
}
