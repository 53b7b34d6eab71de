package org.canbench.canopen.drive;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.Address;

/** The modes of operation of CiA 402. */
public enum DriveMode {
  PROFILE_POSITION(1, Address.of(0x607A)),
  VELOCITY(2, Address.of(0x6042)),
  PROFILE_VELOCITY(3, Address.of(0x60FF)),
  PROFILE_TORQUE(4, Address.of(0x6071)),
  HOMING(6, Address.of(0x6098)),
  INTERPOLATED_POSITION(7, new Address(0x60C1, 1)),
  CYCLIC_POSITION(8, Address.of(0x607A)),
  CYCLIC_VELOCITY(9, Address.of(0x60FF)),
  CYCLIC_TORQUE(10, Address.of(0x6071));

  private final int number;
  private final Address target;

  DriveMode(int number, Address target) {
    this.number = number;
    this.target = target;
  }

  /** Empty for 0, which is no mode, and for the vendor's own modes. */
  public static Optional<DriveMode> of(long number) {
    return Stream.of(values()).filter(mode -> mode.number == number).findFirst();
  }

  public int number() {
    return number;
  }

  /** The entry that tells the drive what to do in this mode. */
  public Address target() {
    return target;
  }

  /** Its bit in the supported modes, object 0x6502. */
  public long offer() {
    return 1L << number - 1;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
