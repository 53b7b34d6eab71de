package org.canbench.instruments.drive;

import org.canbench.canopen.drive.DriveMode;
import org.canbench.model.Address;

/** Cyclic and interpolated position mode: each new target is reached within one cycle time. */
final class CyclicPosition extends Motion {
  private final DriveMode mode;
  private double goal;
  private double stride;

  CyclicPosition(Machine machine, DriveMode mode) {
    super(machine);
    this.mode = mode;
    goal = axis.demand();
  }

  private boolean follows(Controlword word) {
    return mode == DriveMode.CYCLIC_POSITION || word.has(Controlword.START) && !word.halts();
  }

  private double wanted() {
    return objects.signed(mode.target()) + objects.signed(0x60B0);
  }

  @Override
  void step(Controlword word) {
    if (!follows(word)) {
      axis.brake(halting());
      goal = axis.demand();
      return;
    }
    double target = limits.confine(wanted());
    if (target != goal) {
      goal = target;
      stride = Math.abs(goal - axis.demand()) * Axis.STEP / cycleTime();
    }
    double left = goal - axis.demand();
    axis.follow(
        Math.abs(left) <= stride * 1.001 ? goal : axis.demand() + Math.copySign(stride, left),
        limits.topSpeed());
  }

  private double cycleTime() {
    double exponent = objects.signed(new Address(0x60C2, 2));
    double given = objects.positive(0x60C2, 1, 0) * Math.pow(10, exponent == 0 ? -3 : exponent);
    return Math.max(Axis.STEP, given);
  }

  @Override
  int status(Controlword word) {
    return when(follows(word), BIT_12)
        | when(limits.confine(wanted()) != wanted(), INTERNAL_LIMIT)
        | when(mode != DriveMode.CYCLIC_POSITION && axis.stands(), TARGET_REACHED);
  }
}
