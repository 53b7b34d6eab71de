package org.canbench.canopen.nmt;

import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** Remembers what one node last said of itself. */
public final class HeartbeatConsumer {
  /** A heartbeat or boot-up message and its time. */
  public record Beat(NmtState state, Duration time) {}

  private final int nodeId;
  private final Scheduler scheduler;
  private Beat last;

  public HeartbeatConsumer(int nodeId, Scheduler scheduler) {
    this.nodeId = nodeId;
    this.scheduler = scheduler;
  }

  public void receive(Frame frame) {
    if (frame.carries(NmtState.HEARTBEAT_BASE + nodeId)) {
      NmtState.in(frame).ifPresent(state -> last = new Beat(state, scheduler.eventTime()));
    }
  }

  public Optional<Beat> last() {
    return Optional.ofNullable(last);
  }
}
