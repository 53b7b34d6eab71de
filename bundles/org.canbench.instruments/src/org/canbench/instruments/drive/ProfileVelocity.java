package org.canbench.instruments.drive;

/** Profile velocity mode, and cyclic velocity mode, which has no ramp. */
final class ProfileVelocity extends Motion {
  private final boolean cyclic;
  private final Dwell inWindow = machine.dwell();
  private final Dwell atZero = machine.dwell();

  ProfileVelocity(Machine machine, boolean cyclic) {
    super(machine);
    this.cyclic = cyclic;
  }

  private double wanted() {
    return (objects.signed(0x60FF) + (cyclic ? objects.signed(0x60B1) : 0))
        * machine.scaling().speed();
  }

  @Override
  void step(Controlword word) {
    double target = Limits.within(limits.topSpeed(), wanted());
    if (cyclic) {
      axis.spin(target, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    } else if (word.halts()) {
      axis.spin(0, halting(), halting());
    } else {
      axis.spin(target, limits.acceleration(), limits.deceleration());
    }
  }

  @Override
  int status(Controlword word) {
    int limit = when(Math.abs(wanted()) > limits.topSpeed(), INTERNAL_LIMIT);
    if (cyclic) {
      return limit | BIT_12;
    }
    double target = word.halts() ? 0 : wanted();
    boolean reached = axis.demandSpeed() == target && isNear(target, 0x606D);
    return limit
        | when(inWindow.lasted(reached, objects.seconds(0x606E)), TARGET_REACHED)
        | when(atZero.lasted(isNear(0, 0x606F), objects.seconds(0x6070)), BIT_12);
  }

  private boolean isNear(double speed, int window) {
    return Math.abs(axis.speed() - speed)
        <= objects.positive(window, 0.4) * machine.scaling().speed();
  }
}
