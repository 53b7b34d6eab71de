package org.canbench.instruments.drive;

/**
 * The motor and its load, in position units and seconds. A mode moves the demand, and the shaft
 * follows it unless it is blocked.
 */
final class Axis {
  /** The step of the simulation, in seconds. */
  static final double STEP = 0.001;

  /** The speed loop answers a step within about 20 ms, and overshoots by about 5 %. */
  private static final double LOOP_RADIANS = 120;

  private static final double LOOP_DAMPING = 0.65;
  private static final double COASTING_SECONDS = 0.5;
  private static final double STILL = 1e-3;

  private double demand;
  private double demandSpeed;
  private double position;
  private double speed;
  private double acceleration;
  private double torque;
  private double coasting;
  private double zero;
  private boolean blocked;
  private boolean homed;

  /** A power cycle forgets the position, but does not move the shaft. */
  void restart(double shown) {
    setPosition(shown);
    homed = false;
  }

  double position() {
    return position;
  }

  /** The distance from where the shaft stood when the simulation began. */
  double travel() {
    return position - zero;
  }

  double speed() {
    return speed;
  }

  double demand() {
    return demand;
  }

  double demandSpeed() {
    return demandSpeed;
  }

  double followingError() {
    return demand - position;
  }

  /** In thousandths of the rated torque. */
  double torque() {
    return torque;
  }

  void setTorque(double value) {
    torque = value;
  }

  boolean stands() {
    return speed == 0 && demandSpeed == 0;
  }

  boolean isHomed() {
    return homed;
  }

  void setHomed(boolean value) {
    homed = value;
  }

  void block(boolean value) {
    blocked = value;
  }

  /** Gives the present place another number. */
  void setPosition(double shown) {
    zero += shown - position;
    position = shown;
    demand = shown;
  }

  /** Forgets a following error, so that the shaft does not jump when it gets torque. */
  void takeOver() {
    demand = position;
    demandSpeed = speed;
    coasting = 0;
  }

  /** One step on the way to a position. Returns whether the demand has arrived. */
  boolean approach(double target, double most, double up, double down) {
    double distance = target - demand;
    double change = down * STEP;
    if (Math.abs(distance) < STILL && Math.abs(demandSpeed) <= change * 1.01) {
      track(target, 0);
      return true;
    }
    // The highest speed from which whole steps of braking still end at the target.
    double braking = Math.sqrt(change * change / 4 + 2 * down * Math.abs(distance)) - change / 2;
    double wanted = Math.min(Math.min(most, braking), Math.abs(distance) / STEP);
    double next = ramp(demandSpeed, Math.copySign(wanted, distance), up, down);
    track(demand + next * STEP, next);
    return false;
  }

  /** One step of a speed ramp under position control. */
  void travelAt(double target, double up, double down) {
    double next = ramp(demandSpeed, target, up, down);
    track(demand + next * STEP, next);
  }

  /** One step under position control, with no more than this speed. */
  void follow(double newDemand, double most) {
    demandSpeed = (newDemand - demand) / STEP;
    demand = newDemand;
    speed = blocked ? 0 : Limits.within(most, followingError() / STEP);
    position = Math.abs(speed) < most && !blocked ? demand : position + speed * STEP;
    acceleration = 0;
  }

  private void track(double newDemand, double newSpeed) {
    demand = newDemand;
    demandSpeed = newSpeed;
    speed = blocked ? 0 : newSpeed;
    position = blocked ? position : demand;
    acceleration = 0;
  }

  /** One step of a speed ramp under speed control. */
  void spin(double target, double up, double down) {
    demandSpeed = ramp(demandSpeed, target, up, down);
    double error = demandSpeed - speed;
    acceleration += LOOP_RADIANS * (LOOP_RADIANS * error - 2 * LOOP_DAMPING * acceleration) * STEP;
    if (Math.abs(error) < STILL && Math.abs(acceleration) < STILL * LOOP_RADIANS) {
      acceleration = 0;
      roll(demandSpeed);
    } else {
      roll(speed + acceleration * STEP);
    }
  }

  /** One step at a speed that no controller holds. */
  void drift(double newSpeed) {
    roll(Math.abs(newSpeed) < STILL ? 0 : newSpeed);
    demandSpeed = speed;
  }

  private void roll(double newSpeed) {
    speed = blocked ? 0 : newSpeed;
    acceleration = blocked ? 0 : acceleration;
    position += speed * STEP;
    demand = position;
  }

  /** One step of braking, which also gives up a following error. */
  void brake(double deceleration) {
    torque = 0;
    drift(ramp(speed, 0, deceleration, deceleration));
  }

  /** One step without torque. */
  void coast() {
    coasting = Math.max(coasting, Math.abs(speed) / COASTING_SECONDS);
    brake(coasting);
  }

  static double ramp(double from, double to, double up, double down) {
    if (from * to < 0) {
      return from - Limits.within(down * STEP, from);
    }
    double most = (Math.abs(to) > Math.abs(from) ? up : down) * STEP;
    return Math.abs(to - from) <= most ? to : from + Math.copySign(most, to - from);
  }
}
