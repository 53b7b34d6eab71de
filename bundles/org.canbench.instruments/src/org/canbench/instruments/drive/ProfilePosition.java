package org.canbench.instruments.drive;

import java.util.Optional;

/** Profile position mode, with the set-point handshake and room for one waiting set-point. */
final class ProfilePosition extends Motion {
  private static final int IMMEDIATELY = 5;
  private static final int RELATIVE = 6;

  private record SetPoint(double target, double speed, double up, double down) {}

  private final Dwell inWindow = machine.dwell();
  private Optional<SetPoint> running = Optional.empty();
  private Optional<SetPoint> waiting = Optional.empty();
  private Optional<Double> lastTarget = Optional.empty();
  private boolean acknowledged;
  private boolean limited;

  ProfilePosition(Machine machine) {
    super(machine);
  }

  @Override
  void obey(Controlword word) {
    acknowledged &= word.has(Controlword.START);
    boolean replaces = word.has(IMMEDIATELY) || running.isEmpty();
    if (!word.rose(Controlword.START) || !replaces && waiting.isPresent()) {
      return;
    }
    double wanted =
        objects.signed(0x607A) + (word.has(RELATIVE) ? lastTarget.orElse(axis.demand()) : 0);
    SetPoint point =
        new SetPoint(
            limits.confine(wanted),
            limits.speed(0x6081, 0),
            limits.acceleration(),
            limits.deceleration());
    limited = point.target() != wanted;
    lastTarget = Optional.of(point.target());
    acknowledged = true;
    running = replaces ? Optional.of(point) : running;
    waiting = replaces ? Optional.empty() : Optional.of(point);
  }

  @Override
  void step(Controlword word) {
    if (word.halts() || running.isEmpty()) {
      axis.travelAt(0, halting(), halting());
      return;
    }
    SetPoint point = running.get();
    if (axis.approach(point.target(), point.speed(), point.up(), point.down())) {
      running = waiting;
      waiting = Optional.empty();
    }
  }

  @Override
  int status(Controlword word) {
    boolean there =
        running.isEmpty()
            && !limited
            && axis.stands()
            && Math.abs(axis.followingError()) <= objects.get(0x6067, 0);
    boolean reached = inWindow.lasted(there, objects.seconds(0x6068));
    return when(word.halts() ? axis.stands() : reached, TARGET_REACHED)
        | when(limited, INTERNAL_LIMIT)
        | when(acknowledged || waiting.isPresent(), BIT_12);
  }
}
