package org.canbench.canopen.nmt;

import java.time.Duration;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** Says when something that came regularly stays away, and when it is back. */
public final class Watchdog {
  /** Told of each change. */
  @FunctionalInterface
  public interface Listener {
    void changed(boolean lost);
  }

  private final Scheduler scheduler;
  private final Listener listener;
  private Duration limit = Duration.ZERO;
  private Timer timer = Timer.NONE;
  private boolean lost;

  public Watchdog(Scheduler scheduler, Listener listener) {
    this.scheduler = scheduler;
    this.listener = listener;
  }

  /** Watching begins with the next feeding. Zero turns it off. */
  public void setLimit(Duration time) {
    limit = time;
    timer.cancel();
    become(false);
  }

  public void feed() {
    timer.cancel();
    if (!limit.isZero()) {
      timer = scheduler.after(limit, () -> become(true));
    }
    become(false);
  }

  private void become(boolean nowLost) {
    if (lost != nowLost) {
      lost = nowLost;
      listener.changed(lost);
    }
  }
}
