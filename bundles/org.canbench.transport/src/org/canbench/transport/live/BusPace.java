package org.canbench.transport.live;

import java.util.ArrayDeque;
import java.util.Queue;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.WireFormat;

/**
 * Estimates the queue of an adapter that never says when a frame has left, and fails when it is
 * full. Times are those of {@link System#nanoTime}.
 */
public final class BusPace {
  /** In bit/s, where the user gave none. */
  public static final int ASSUMED_RATE = 125_000;

  /** Half of the queue of a Linux interface, since frames can bunch up on their way there. */
  private static final int ROOM = 5;

  /** Beyond so many frames of others for one of ours, the bus is faster than we were told. */
  private static final int MOST_OVERTAKERS = 20;

  private final BusSettings settings;
  private final Queue<Long> durations = new ArrayDeque<>();
  private long firstEnds;
  private int overtakers;

  public BusPace(BusSettings settings) {
    this.settings = settings.nominal().isPresent() ? settings : BusSettings.classic(ASSUMED_RATE);
  }

  public synchronized boolean hasRoom(long now) {
    advance(now);
    return durations.size() < ROOM;
  }

  public synchronized void sent(Frame frame, long now) {
    advance(now);
    long duration = durationOf(frame);
    if (durations.isEmpty()) {
      firstEnds = now + duration;
    }
    durations.add(duration);
  }

  /** While another device's frame was on the bus, ours had to wait. */
  public synchronized void received(Frame frame, long now) {
    advance(now);
    if (!durations.isEmpty() && overtakers++ < MOST_OVERTAKERS) {
      firstEnds += durationOf(frame);
    }
  }

  public synchronized long nanosUntilEmpty(long now) {
    advance(now);
    return durations.isEmpty()
        ? 0
        : firstEnds - now + durations.stream().skip(1).mapToLong(Long::longValue).sum();
  }

  private void advance(long now) {
    while (!durations.isEmpty() && now - firstEnds >= 0) {
      durations.remove();
      overtakers = 0;
      firstEnds += durations.isEmpty() ? 0 : durations.element();
    }
  }

  private long durationOf(Frame frame) {
    return WireFormat.nanos(frame, settings);
  }
}
