package org.canbench.connection;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/**
 * Collects the frames that arrive from now on, so that a task misses none while it looks at one.
 */
public final class Inbox implements AutoCloseable {
  /** A frame, and when it reached the adapter. */
  public record Arrival(Frame frame, Duration time) {}

  private final Deque<Arrival> arrivals = new ArrayDeque<>();
  private final Timer subscription;

  public Inbox(BusOwner bus, Predicate<Frame> wanted) {
    subscription =
        bus.listen(
            frame -> {
              if (wanted.test(frame)) {
                arrivals.add(new Arrival(frame, bus.loop().eventTime()));
              }
            });
  }

  public boolean hasFrame() {
    return !arrivals.isEmpty();
  }

  /** The oldest. */
  public Arrival take() {
    return arrivals.remove();
  }

  @Override
  public void close() {
    subscription.cancel();
  }
}
