package org.canbench.instruments.drive;

import org.canbench.model.Address;

/** The ramps and limits that the objects set, in position units and seconds. */
final class Limits {
  /** Stand in for values that the file lacks or leaves at 0, in the drive's own units. */
  private static final double USUAL_SPEED = 10_000;

  private static final double USUAL_RAMP = 100_000;

  private final DriveObjects objects;
  private final Scaling scaling;

  Limits(DriveObjects objects, Scaling scaling) {
    this.objects = objects;
    this.scaling = scaling;
  }

  double topSpeed() {
    return objects.positive(0x607F, Double.POSITIVE_INFINITY) * scaling.speed();
  }

  double speed(int index, int sub) {
    return Math.min(topSpeed(), objects.positive(index, sub, USUAL_SPEED) * scaling.speed());
  }

  double acceleration() {
    return ramp(0x6083, USUAL_RAMP * scaling.acceleration());
  }

  double deceleration() {
    return ramp(0x6084, acceleration());
  }

  double quickStop() {
    return ramp(0x6085, deceleration());
  }

  double ramp(int index, double otherwise) {
    double given = objects.positive(index, 0);
    return given > 0 ? given * scaling.acceleration() : otherwise;
  }

  /** The nearest position within the software limits. Equal limits are switched off. */
  double confine(double position) {
    double low = objects.signed(new Address(0x607D, 1));
    double high = objects.signed(new Address(0x607D, 2));
    return low < high ? Math.max(low, Math.min(high, position)) : position;
  }

  static double within(double most, double value) {
    return Math.max(-most, Math.min(most, value));
  }
}
