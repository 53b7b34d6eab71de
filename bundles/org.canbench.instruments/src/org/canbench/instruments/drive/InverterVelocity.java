package org.canbench.instruments.drive;

/** Velocity mode, as frequency inverters have it. Its speeds are in rpm. */
final class InverterVelocity extends Motion {
  private static final int RAMP_ON = 4;
  private static final int RAMP_RUNS = 5;
  private static final int USE_TARGET = 6;
  private static final double USUAL_RPM_PER_SECOND = 3000;

  InverterVelocity(Machine machine) {
    super(machine);
  }

  private double rpm() {
    return machine.scaling().turn() / 60;
  }

  private double allowed() {
    double wanted = objects.signed(0x6042);
    double most = objects.positive(0x6046, 2, Double.POSITIVE_INFINITY);
    return Math.signum(wanted)
        * Math.min(most, Math.max(objects.positive(0x6046, 1, 0), Math.abs(wanted)));
  }

  private double target(Controlword word) {
    return word.has(RAMP_ON) && word.has(USE_TARGET) && !word.halts() ? allowed() * rpm() : 0;
  }

  private double ramp(int index, double otherwise) {
    double change = objects.positive(index, 1, 0);
    return change > 0 ? change * rpm() / objects.positive(index, 2, 1) : otherwise;
  }

  private double speedUp() {
    return ramp(0x6048, USUAL_RPM_PER_SECOND * rpm());
  }

  @Override
  double slowDown() {
    return ramp(0x6049, speedUp());
  }

  @Override
  double quickStop() {
    return ramp(0x604A, slowDown());
  }

  @Override
  void step(Controlword word) {
    boolean frozen = word.has(RAMP_ON) && !word.has(RAMP_RUNS) && !word.halts();
    axis.spin(
        frozen ? axis.demandSpeed() : target(word),
        speedUp(),
        word.halts() ? halting() : slowDown());
  }

  @Override
  int status(Controlword word) {
    return when(Math.abs(axis.speed() - target(word)) < rpm() / 2, TARGET_REACHED)
        | when(allowed() != objects.signed(0x6042), INTERNAL_LIMIT);
  }
}
