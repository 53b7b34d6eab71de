package org.canbench.transport.adapters;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Makes times of an adapter's 32-bit stamps. On a quiet bus the counter can wrap more than once
 * between two frames, so the computer's clock says how often.
 */
public final class TickCounter {
  private final double nanosPerTick;
  private final LongSupplier hostNanos;
  private boolean started;
  private long ticks;
  private long seenAt;

  TickCounter(double nanosPerTick) {
    this(nanosPerTick, System::nanoTime);
  }

  public TickCounter(double nanosPerTick, LongSupplier hostNanos) {
    this.nanosPerTick = nanosPerTick;
    this.hostNanos = hostNanos;
  }

  public Duration timeOf(int stamp) {
    long now = hostNanos.getAsLong();
    long expected =
        started ? ticks + (long) ((now - seenAt) / nanosPerTick) : Integer.toUnsignedLong(stamp);
    // The difference of two ints is the way to the nearest count that ends in these 32 bits.
    ticks = expected + (stamp - (int) expected);
    seenAt = now;
    started = true;
    return Duration.ofNanos(Math.round(ticks * nanosPerTick));
  }

  /** The adapter has set its counter back. */
  void restart() {
    started = false;
  }
}
