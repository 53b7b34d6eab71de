package org.canbench.canopen.drive;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The states of a CiA 402 drive, as its statusword shows them. */
public enum DriveState {
  NOT_READY_TO_SWITCH_ON(0x4F, 0x00),
  SWITCH_ON_DISABLED(0x4F, 0x40),
  READY_TO_SWITCH_ON(0x6F, 0x21),
  SWITCHED_ON(0x6F, 0x23),
  OPERATION_ENABLED(0x6F, 0x27),
  QUICK_STOP_ACTIVE(0x6F, 0x07),
  FAULT_REACTION_ACTIVE(0x4F, 0x0F),
  FAULT(0x4F, 0x08);

  private final int mask;
  private final int bits;

  DriveState(int mask, int bits) {
    this.mask = mask;
    this.bits = bits;
  }

  /** Empty for a combination of bits that the profile does not define. */
  public static Optional<DriveState> of(int statusword) {
    return Stream.of(values()).filter(state -> (statusword & state.mask) == state.bits).findFirst();
  }

  public int bits() {
    return bits;
  }

  /** Whether the motor has torque. */
  public boolean isPowered() {
    return this == OPERATION_ENABLED || this == QUICK_STOP_ACTIVE || this == FAULT_REACTION_ACTIVE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
