package org.canbench.trace.format.text;

import java.util.Set;
import org.canbench.trace.TraceFrame;

/**
 * Tells the times since the frame before, as of {@code candump -td}, from absolute ones. Nothing
 * marks them, but they do not grow.
 */
final class DeltaTimes {
  /** Later times are those of a clock. */
  private static final long LONGEST = 100_000 * Digits.SECOND;

  private boolean watching = true;
  private boolean summing;
  private long previous;
  private String bus;
  private long first;
  private long highest;
  private int steps;
  private int stepsBack;
  private double risen;
  private double fallen;

  /** Gives the frame's time from the one that the file has. */
  void resolve(TraceFrame frame) {
    if (summing) {
      previous += frame.nanos;
      frame.nanos = previous;
    } else if (watching) {
      watch(frame);
    }
  }

  boolean isSumming() {
    return summing;
  }

  /** One bus only, since two may have different clocks. */
  private void watch(TraceFrame frame) {
    if (bus == null) {
      bus = frame.bus;
      first = frame.nanos;
    } else if (bus.equals(frame.bus)) {
      // The first delta is zero, and so says nothing about the next.
      if (steps++ > 0 || first != 0) {
        stepsBack += frame.nanos < previous ? 1 : 0;
        risen += Math.max(0, frame.nanos - previous);
        fallen += Math.max(0, previous - frame.nanos);
      }
    } else {
      return;
    }
    previous = frame.nanos;
    highest = Math.max(highest, previous);
  }

  /** {@code possible} says whether the file's writer may have written deltas at all. */
  void learnFrom(DeltaTimes trial, boolean possible, Set<String> notes) {
    watching = false;
    boolean small = trial.highest > 0 && trial.highest < LONGEST;
    boolean steady = trial.first == 0 && trial.steps >= 3 && trial.risen + trial.fallen == 0;
    boolean falling = trial.stepsBack * 5 > trial.steps || trial.first == 0 && trial.stepsBack > 1;
    summing =
        small
            && possible
            && (steady || falling && trial.risen <= 2 * trial.fallen + trial.highest / 2.0);
    if (summing) {
      notes.add("the times do not grow, so each is read as the delta to the frame before");
    } else if (small && (steady || falling || possible && trial.stepsBack > 0)) {
      notes.add("the times do not always grow; they are read as absolute, but may be deltas");
    }
  }
}
