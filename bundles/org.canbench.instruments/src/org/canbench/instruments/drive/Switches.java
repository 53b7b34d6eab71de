package org.canbench.instruments.drive;

/**
 * Where the switches are, counted from the place at which the axis starts. 0 means that the bench
 * has placed none.
 */
record Switches(double negativeLimit, double positiveLimit, double home) {
  boolean atNegativeLimit(double travel) {
    return negativeLimit != 0 && travel <= negativeLimit;
  }

  boolean atPositiveLimit(double travel) {
    return positiveLimit != 0 && travel >= positiveLimit;
  }

  /** The home switch is pressed from its edge outwards. */
  boolean atHome(double travel) {
    return home != 0 && travel / home >= 1;
  }

  boolean stop(double travel, double speed) {
    return speed < 0 && atNegativeLimit(travel) || speed > 0 && atPositiveLimit(travel);
  }

  /** As object 0x60FD shows them. */
  int inputs(double travel) {
    return (atNegativeLimit(travel) ? 1 : 0)
        | (atPositiveLimit(travel) ? 2 : 0)
        | (atHome(travel) ? 4 : 0);
  }
}
