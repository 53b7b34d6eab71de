package org.canbench.canopen.nmt;

import java.util.Optional;
import org.canbench.canopen.lss.Lss;

/** An entry of object 0x1016 that is in use: whose heartbeat must come, and within what time. */
public record HeartbeatWatch(int nodeId, int millis) {
  public static Optional<HeartbeatWatch> of(long entry) {
    return Optional.of(new HeartbeatWatch((int) (entry >> 16 & 0xFF), (int) (entry & 0xFFFF)))
        .filter(watch -> watch.millis != 0 && Lss.isNodeId(watch.nodeId));
  }
}
