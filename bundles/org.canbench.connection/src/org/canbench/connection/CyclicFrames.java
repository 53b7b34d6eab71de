package org.canbench.connection;

import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/**
 * Sends a frame now and then at a period. Turns are skipped while the bus is too busy for it, so
 * that no queue builds up which would go on after the end.
 */
public final class CyclicFrames implements Timer {
  private static final int MOST_WAITING = 4;

  /** An overloaded bus must not hold up the safe state. */
  private static final Duration LAST_FRAMES = Duration.ofMillis(250);

  private final BusOwner bus;
  private final Supplier<Frame> frames;
  private final Runnable whenSent;
  private final Timer timer;
  private int waiting;
  private boolean cancelled;
  private boolean givenUp;

  public CyclicFrames(BusOwner bus, Supplier<Frame> frames, Duration period, Runnable whenSent) {
    this(bus, frames, whenSent, turn -> bus.loop().every(period, turn));
  }

  /** {@code timing} makes the timer that repeats a turn. */
  CyclicFrames(
      BusOwner bus, Supplier<Frame> frames, Runnable whenSent, Function<Runnable, Timer> timing) {
    this.bus = bus;
    this.frames = frames;
    this.whenSent = whenSent;
    // The first frame of a process takes milliseconds, which must not shorten the first period.
    sendOne();
    timer = timing.apply(this::sendOne);
  }

  void sendOne() {
    if (waiting < MOST_WAITING) {
      waiting++;
      bus.send(
          frames.get(),
          () -> {
            waiting--;
            whenSent.run();
          });
    }
  }

  @Override
  public void cancel() {
    timer.cancel();
    if (!cancelled && waiting > 0) {
      bus.loop().after(LAST_FRAMES, () -> givenUp = true);
    }
    cancelled = true;
  }

  /** Whether it is cancelled, and its last frame has left or cannot. */
  public boolean hasEnded() {
    return cancelled && (waiting == 0 || givenUp || bus.fault().isPresent());
  }
}
