package org.canbench.canopen.nmt;

import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;
import org.canbench.transport.Transmitter;

/** The master's side of node guarding. It needs a bus that carries remote frames. */
public final class NodeGuard {
  static final int TOGGLE = 0x80;

  private final int id;
  private final Watchdog life;
  private final Timer asking;
  private Optional<NmtState> state = Optional.empty();
  private Optional<Boolean> lastToggle = Optional.empty();

  /** Asks at once, and then after each guard time. */
  public NodeGuard(
      int nodeId,
      Duration guardTime,
      int lifeTimeFactor,
      Transmitter bus,
      Scheduler scheduler,
      Watchdog.Listener listener) {
    id = NmtState.HEARTBEAT_BASE + nodeId;
    life = new Watchdog(scheduler, listener);
    life.setLimit(guardTime.multipliedBy(lifeTimeFactor));
    life.feed();
    Runnable ask = () -> bus.send(Frame.remote(id, false, 1));
    asking = scheduler.every(guardTime, ask);
    ask.run();
  }

  /** An answer whose toggle bit has not changed is no sign of life. */
  public void receive(Frame frame) {
    if (!frame.carries(id) || NmtState.in(frame).isEmpty()) {
      return;
    }
    Optional<Boolean> toggle = Optional.of((frame.at(0) & TOGGLE) != 0);
    if (frame.at(0) == 0) {
      lastToggle = Optional.empty();
    } else if (!toggle.equals(lastToggle)) {
      lastToggle = toggle;
      state = NmtState.in(frame);
      life.feed();
    }
  }

  /** What the node last answered. */
  public Optional<NmtState> state() {
    return state;
  }

  public void stop() {
    asking.cancel();
    life.setLimit(Duration.ZERO);
  }
}
