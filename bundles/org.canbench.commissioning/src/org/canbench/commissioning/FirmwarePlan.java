package org.canbench.commissioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.canbench.canopen.ProgramControl;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;

/** What a program download would do to a node. Making it only reads. */
public record FirmwarePlan(
    SdoEndpoint node, FirmwareImage image, Choices choices, ProgramState before) {

  /**
   * How to download.
   *
   * @param program the sub-index in the device's objects
   * @param expectedId the software ID that the new program must show
   * @param patience how long the device may take for one step
   * @param confirm whether to keep a program that the device starts on trial
   */
  public record Choices(
      int program, OptionalLong expectedId, boolean segmented, Duration patience, boolean confirm) {
    public static final Choices DEFAULT =
        new Choices(1, OptionalLong.empty(), false, Duration.ofSeconds(30), true);
  }

  public static FirmwarePlan of(
      Master master, SdoEndpoint node, FirmwareImage image, Choices choices)
      throws CommissioningException {
    RemoteNode remote = master.node(node);
    Address control = new Address(ProgramControl.CONTROL, choices.program());
    try {
      ProgramState state = ProgramState.read(remote, choices.program());
      if (state.control().isEmpty() && isAbsent(remote, control)) {
        throw new CommissioningException(
            node + " has no object " + control + ", so it takes no program by CiA 302-3");
      }
      return new FirmwarePlan(node, image, choices, state.withId(remote, choices.program()));
    } catch (SdoException e) {
      master.requireRunning();
      throw new CommissioningException(master.explain(node, "the reads of its program's state", e));
    }
  }

  /** As opposed to write-only. */
  private static boolean isAbsent(RemoteNode remote, Address address) {
    try {
      remote.read(address);
      return false;
    } catch (SdoException e) {
      return e.is(AbortCode.NO_OBJECT) || e.is(AbortCode.NO_SUB_INDEX);
    }
  }

  /** Whether the expected program runs already. */
  public boolean isMet() {
    return before.is(ProgramControl.START)
        && choices.expectedId().isPresent()
        && choices.expectedId().equals(before.softwareId());
  }

  Address at(int index) {
    return new Address(index, choices.program());
  }

  public List<String> lines() {
    Address control = at(ProgramControl.CONTROL);
    List<String> lines =
        new ArrayList<>(
            List.of(
                node + ": " + before,
                "  1. Go to pre-operational.",
                "  2. Stop the program: " + control + " = 0.",
                "  3. Clear it: " + control + " = 3. From here on, the old program is gone.",
                "  4. Send "
                    + image
                    + " to "
                    + at(ProgramControl.DATA)
                    + (choices.segmented() ? ", in segments." : ", in blocks if the device can."),
                "  5. Start the new program: "
                    + control
                    + " = 1."
                    + (choices.expectedId().isPresent()
                        ? " Its software ID must be "
                            + ProgramState.idText(choices.expectedId())
                            + "."
                        : "")));
    if (choices.confirm()) {
      lines.add("  6. If it then runs only on trial, keep it: " + control + " = 0x80.");
    }
    if (image.isHexText()) {
      lines.add(
          "note: the file is hex text, and is sent as it is; many devices need a binary file");
    }
    if (choices.expectedId().isPresent() && before.softwareId().isEmpty()) {
      lines.add(
          "note: the device gives no software ID now; without one, the download ends as failed");
    }
    return lines;
  }

  /** A failure or an interruption is an outcome too, since the device's state must be told. */
  public FirmwareOutcome carryOut(Master master, Consumer<String> log) {
    return new FirmwareDownload(master, this, log).run();
  }
}
