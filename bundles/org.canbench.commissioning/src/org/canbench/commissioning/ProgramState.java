package org.canbench.commissioning;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.canopen.ProgramControl;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;
import org.canbench.model.DataType;

/**
 * What a device says of one of its programs. Each part is empty where it does not tell.
 *
 * @param control the value of 0x1F51
 */
public record ProgramState(
    OptionalLong control, Optional<ProgramControl.FlashStatus> flash, OptionalLong softwareId) {

  /** Throws only if the node does not answer. */
  static ProgramState read(RemoteNode node, int program) throws SdoException {
    OptionalLong control = optional(node, ProgramControl.CONTROL, program, 1);
    Optional<ProgramControl.FlashStatus> flash =
        optional(node, ProgramControl.FLASH_STATUS, program, 4).stream()
            .mapToObj(ProgramControl.FlashStatus::new)
            .findFirst();
    return new ProgramState(control, flash, OptionalLong.empty());
  }

  /** Some devices work the ID out when they are asked, so it is not read at each poll. */
  ProgramState withId(RemoteNode node, int program) throws SdoException {
    return new ProgramState(control, flash, optional(node, ProgramControl.SOFTWARE_ID, program, 4));
  }

  /** Empty if the device does not tell it. */
  public static OptionalLong softwareIdOf(Master master, SdoEndpoint node)
      throws CommissioningException {
    try {
      return optional(master.node(node), ProgramControl.SOFTWARE_ID, 1, 4);
    } catch (SdoException e) {
      throw new CommissioningException(master.explain(node, "the read of its software ID", e));
    }
  }

  private static OptionalLong optional(RemoteNode node, int index, int program, int size)
      throws SdoException {
    try {
      byte[] bytes = Arrays.copyOf(node.read(new Address(index, program)), size);
      return OptionalLong.of(DataType.UNSIGNED64.patternOf(Arrays.copyOf(bytes, Long.BYTES)));
    } catch (SdoException e) {
      if (e.kind() != SdoException.Cause.REFUSED) {
        throw e;
      }
      return OptionalLong.empty();
    }
  }

  boolean is(int state) {
    return control.equals(OptionalLong.of(state));
  }

  public boolean isRunning() {
    return is(ProgramControl.START) || is(ProgramControl.CONFIRM);
  }

  boolean isBusy() {
    return flash.filter(ProgramControl.FlashStatus::isBusy).isPresent();
  }

  /** Zero while the device is busy, and where it has no status. */
  int error() {
    return isBusy() ? 0 : flash.map(ProgramControl.FlashStatus::error).orElse(0);
  }

  /** One word or a few, for the state alone. */
  public String word() {
    return control.isEmpty()
        ? "unknown"
        : switch ((int) control.getAsLong()) {
          case ProgramControl.STOP -> "stopped";
          case ProgramControl.START -> "running";
          case ProgramControl.CLEAR -> "cleared";
          case ProgramControl.CONFIRM -> "running on trial";
          default -> String.format("in the state 0x%02X", control.getAsLong());
        };
  }

  static String idText(OptionalLong id) {
    return id.isPresent() ? String.format("0x%08X", id.getAsLong()) : "not given";
  }

  @Override
  public String toString() {
    return (control.isEmpty() ? "the program's state is not given" : "the program is " + word())
        + "; software ID "
        + idText(softwareId)
        + flash.filter(status -> status.bits() != 0).map(status -> "; " + status).orElse("");
  }
}
