package org.canbench.instruments.drive;

import java.util.OptionalDouble;

/**
 * How the drive's units of speed and acceleration relate to its unit of position. Where the file
 * does not say, a speed is in position units per second.
 */
final class Scaling {
  private static final int POSITION_UNIT = 0x60A8;
  private static final int VELOCITY_UNIT = 0x60A9;
  private static final int ACCELERATION_UNIT = 0x60AA;
  private static final double USUAL_INCREMENTS = 4096;

  private final DriveObjects objects;

  Scaling(DriveObjects objects) {
    this.objects = objects;
  }

  /** Position units per second, for one unit of speed. */
  double speed() {
    return inPositionUnits(VELOCITY_UNIT).orElse(1);
  }

  /** Position units per second squared, for one unit of acceleration. */
  double acceleration() {
    return inPositionUnits(ACCELERATION_UNIT).orElse(speed());
  }

  /** Position units in a turn. */
  double turn() {
    return 1 / size(POSITION_UNIT).orElse(1 / increments());
  }

  private double increments() {
    return objects.positive(0x608F, 1, 0) > 1
        ? objects.positive(0x608F, 1, 0) / objects.positive(0x608F, 2, 1)
        : USUAL_INCREMENTS;
  }

  private OptionalDouble inPositionUnits(int index) {
    OptionalDouble size = size(index);
    return size.isPresent() ? OptionalDouble.of(size.getAsDouble() * turn()) : size;
  }

  /** In turns and seconds. A metre counts as 100 turns, as on a spindle with a lead of 10 mm. */
  private OptionalDouble size(int index) {
    long code = (long) objects.get(index, 0);
    double turns =
        switch ((int) (code >> 16 & 0xFF)) {
          case 0x01 -> 100;
          case 0x10 -> 1 / (2 * Math.PI);
          case 0x41 -> 1.0 / 360;
          case 0xB4 -> 1;
          case 0xB5 -> 1 / increments();
          case 0xC0 -> 1.0 / 60;
          default -> 0;
        };
    double seconds = (code >> 8 & 0xFF) == 0x47 ? 60 : 1;
    return turns == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.pow(10, (byte) (code >> 24)) * turns / seconds);
  }
}
