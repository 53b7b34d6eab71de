package org.canbench.canopen;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** Sends a node's emergencies in order, no closer together than its inhibit time. */
public final class EmergencyProducer {
  /** Beyond this the oldest goes, so that the last message always tells the present state. */
  private static final int MOST_WAITING = 64;

  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final Supplier<Duration> inhibitTime;
  private final Queue<Frame> waiting = new ArrayDeque<>();
  private Timer inhibit = Timer.NONE;

  public EmergencyProducer(
      Consumer<Frame> bus, Scheduler scheduler, Supplier<Duration> inhibitTime) {
    this.bus = bus;
    this.scheduler = scheduler;
    this.inhibitTime = inhibitTime;
  }

  public void send(Frame emergency) {
    if (waiting.size() == MOST_WAITING) {
      waiting.remove();
    }
    waiting.add(emergency);
    if (inhibit == Timer.NONE) {
      sendNext();
    }
  }

  private void sendNext() {
    inhibit = Timer.NONE;
    while (!waiting.isEmpty() && inhibit == Timer.NONE) {
      bus.accept(waiting.remove());
      if (!inhibitTime.get().isZero()) {
        inhibit = scheduler.after(inhibitTime.get(), this::sendNext);
      }
    }
  }

  /** Drops what has not been sent. */
  public void clear() {
    waiting.clear();
  }
}
