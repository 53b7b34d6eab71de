package org.canbench.instruments.drive;

/** Profile torque mode, and cyclic torque mode, against a load that grows with speed. */
final class ProfileTorque extends Motion {
  /** The load takes the rated torque at this speed, in the drive's units. */
  private static final double RATED_SPEED = 3000;

  private static final double INERTIA_SECONDS = 0.1;

  private final boolean cyclic;

  ProfileTorque(Machine machine, boolean cyclic) {
    super(machine);
    this.cyclic = cyclic;
  }

  private double wanted() {
    return objects.signed(0x6071) + (cyclic ? objects.signed(0x60B2) : 0);
  }

  private double allowed() {
    return Limits.within(objects.positive(0x6072, Double.POSITIVE_INFINITY), wanted());
  }

  @Override
  void step(Controlword word) {
    if (word.halts() && !cyclic) {
      axis.brake(halting());
      return;
    }
    double slope =
        cyclic ? Double.POSITIVE_INFINITY : objects.positive(0x6087, Double.POSITIVE_INFINITY);
    axis.setTorque(Axis.ramp(axis.torque(), allowed(), slope, slope));
    double balance =
        Limits.within(
            limits.topSpeed(), axis.torque() / 1000 * RATED_SPEED * machine.scaling().speed());
    axis.drift(axis.speed() + (balance - axis.speed()) * Axis.STEP / INERTIA_SECONDS);
  }

  @Override
  int status(Controlword word) {
    boolean reached = word.halts() ? axis.stands() : axis.torque() == wanted();
    return when(allowed() != wanted(), INTERNAL_LIMIT)
        | (cyclic ? BIT_12 : when(reached, TARGET_REACHED));
  }
}
