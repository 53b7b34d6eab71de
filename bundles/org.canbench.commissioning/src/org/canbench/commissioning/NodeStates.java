package org.canbench.commissioning;

import java.time.Duration;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.nmt.NodeGuard;
import org.canbench.connection.BusOwner;
import org.canbench.transport.Timer;

/** Finds out which NMT state a node is in. */
public final class NodeStates {
  private static final Duration GUARD_TIME = Duration.ofMillis(200);

  private NodeStates() {}

  /** Sends nothing. A boot-up counts only if no heartbeat follows it. */
  public static NmtState byHeartbeat(Master master, int nodeId, Duration timeout)
      throws CommissioningException {
    Duration start = master.now();
    master.await(
        () ->
            master.stateSince(nodeId, start).filter(state -> state != NmtState.BOOT_UP).isPresent(),
        timeout);
    return master
        .stateSince(nodeId, start)
        .orElseThrow(
            () ->
                new CommissioningException(
                    String.format(
                        "node %d sent no heartbeat within %d ms. If it has none (object 0x1017),"
                            + " try --guard",
                        nodeId, timeout.toMillis())));
  }

  /** The bus must carry remote frames. */
  public static NmtState byGuarding(Master master, int nodeId, Duration timeout)
      throws CommissioningException {
    BusOwner bus = master.bus();
    NodeGuard guard =
        new NodeGuard(
            nodeId, GUARD_TIME, 0, (frame, whenSent) -> bus.send(frame), bus.loop(), lost -> {});
    Timer listening = bus.listen(guard::receive);
    try {
      master.await(() -> guard.state().isPresent(), timeout);
    } finally {
      guard.stop();
      listening.cancel();
    }
    return guard
        .state()
        .orElseThrow(
            () ->
                new CommissioningException(
                    String.format(
                        "node %d did not answer node guarding within %d ms",
                        nodeId, timeout.toMillis())));
  }
}
