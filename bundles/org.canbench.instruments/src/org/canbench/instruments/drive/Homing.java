package org.canbench.instruments.drive;

import java.util.Set;

/** Homing mode: finds a switch at the first speed, and returns to its edge at the second. */
final class Homing extends Motion {
  private enum Phase {
    IDLE,
    SEARCHING,
    RETURNING,
    LATCHING,
    SETTLING,
    FAILED
  }

  /** A switch that the bench has not placed lies this far ahead, at the speed of the search. */
  private static final double SEARCH_SECONDS = 0.5;

  /** Even without travel, a master gets to see "under way" and "home found" before "done". */
  private static final double PHASE_SECONDS = 0.05;

  /** The methods that set out in the positive direction, without their index pulse. */
  private static final Set<Integer> POSITIVE = Set.of(2, 3, 4, 7, 8, 9, 10, 34);

  private final Dwell inPhase = machine.dwell();
  private Phase phase = Phase.IDLE;
  private double edge;
  private double direction;
  private boolean toLimit;
  private boolean keepsPosition;

  Homing(Machine machine) {
    super(machine);
  }

  @Override
  void obey(Controlword word) {
    if (word.rose(Controlword.START) && !word.halts()) {
      axis.setHomed(false);
      start((int) objects.signed(0x6098));
    } else if (isUnderWay() && (word.halts() || !word.has(Controlword.START))) {
      phase = Phase.IDLE;
    }
  }

  private boolean isUnderWay() {
    return phase != Phase.IDLE && phase != Phase.FAILED;
  }

  private void start(int method) {
    int kind = method >= 17 && method <= 30 ? method - 16 : method;
    keepsPosition = kind == 0;
    inPhase.restart();
    if (kind == 0 || kind == 35 || kind == 37) {
      phase = Phase.LATCHING;
    } else if (kind <= 14 || kind == 33 || kind == 34) {
      search(kind);
    } else {
      phase = Phase.FAILED;
    }
  }

  private void search(int kind) {
    Switches switches = machine.switches();
    toLimit = kind <= 2;
    double placed =
        kind == 2
            ? switches.positiveLimit()
            : toLimit ? switches.negativeLimit() : kind <= 14 ? switches.home() : 0;
    double ahead = (POSITIVE.contains(kind) ? 1 : -1) * limits.speed(0x6099, 1) * SEARCH_SECONDS;
    edge = axis.position() + (placed == 0 ? ahead : placed - axis.travel());
    direction = Math.signum(edge - axis.position());
    phase = Phase.SEARCHING;
  }

  private void arrive() {
    axis.setPosition(keepsPosition ? axis.position() : objects.signed(0x607C));
    axis.setHomed(true);
    phase = Phase.SETTLING;
    inPhase.restart();
  }

  @Override
  double slowDown() {
    return limits.ramp(0x609A, limits.acceleration());
  }

  @Override
  boolean seeksLimit() {
    return toLimit;
  }

  @Override
  void step(Controlword word) {
    double ramp = slowDown();
    if (phase == Phase.SEARCHING) {
      axis.travelAt(direction * limits.speed(0x6099, 1), ramp, ramp);
      phase = (edge - axis.position()) * direction <= 0 ? Phase.RETURNING : phase;
    } else if (phase != Phase.RETURNING) {
      axis.brake(ramp);
      if (isUnderWay() && inPhase.lasted(axis.stands(), PHASE_SECONDS)) {
        if (phase == Phase.LATCHING) {
          arrive();
        } else {
          phase = Phase.IDLE;
        }
      }
    } else if (axis.approach(edge, limits.speed(0x6099, 2), ramp, ramp)
        && axis.followingError() == 0) {
      arrive();
    }
  }

  @Override
  int status(Controlword word) {
    return when(!isUnderWay() && axis.stands(), TARGET_REACHED)
        | when(axis.isHomed(), BIT_12)
        | when(phase == Phase.FAILED, BIT_13);
  }
}
