package org.canbench.instruments.drive;

/** What an enabled drive does in one mode of operation. This one, for no mode, only stands. */
class Motion {
  static final int TARGET_REACHED = 1 << 10;
  static final int INTERNAL_LIMIT = 1 << 11;
  static final int BIT_12 = 1 << 12;
  static final int BIT_13 = 1 << 13;

  final Machine machine;
  final DriveObjects objects;
  final Limits limits;
  final Axis axis;

  Motion(Machine machine) {
    this.machine = machine;
    objects = machine.objects();
    limits = machine.limits();
    axis = machine.axis();
  }

  /** Sees the controlword after each frame that wrote to the drive. */
  void obey(Controlword word) {}

  /** Moves the axis by one step. */
  void step(Controlword word) {
    axis.brake(slowDown());
  }

  /** The bits that this mode adds to the statusword. */
  int status(Controlword word) {
    return when(axis.stands(), TARGET_REACHED);
  }

  /** The deceleration for switching off. */
  double slowDown() {
    return limits.deceleration();
  }

  double quickStop() {
    return limits.quickStop();
  }

  /** The deceleration that the halt option code chooses. */
  final double halting() {
    return objects.get(0x605D, 1) >= 2 ? quickStop() : slowDown();
  }

  /** Whether it may run into a limit switch without a fault. */
  boolean seeksLimit() {
    return false;
  }

  static int when(boolean condition, int bits) {
    return condition ? bits : 0;
  }
}
