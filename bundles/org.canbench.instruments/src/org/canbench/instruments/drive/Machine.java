package org.canbench.instruments.drive;

import org.canbench.transport.Scheduler;

/** The parts of a simulated drive that all its modes work on. */
record Machine(
    DriveObjects objects,
    Scaling scaling,
    Limits limits,
    Axis axis,
    Switches switches,
    Scheduler scheduler) {
  Dwell dwell() {
    return new Dwell(scheduler);
  }
}
