package org.canbench.simulation;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.nmt.HeartbeatWatch;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.nmt.Watchdog;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** A node's heartbeat, the heartbeats that it watches, and life guarding. */
final class ErrorControl {
  private static final int GUARD_TIME = 0x100C;
  private static final int LIFE_TIME_FACTOR = 0x100D;
  private static final int CONSUMERS = 0x1016;
  private static final int HEARTBEAT = 0x1017;
  private static final int LOST = 0x8130;

  private record Watched(int nodeId, Watchdog watchdog) {}

  private final NodeValues values;
  private final NmtSlave nmt;
  private final Errors errors;
  private final Scheduler scheduler;
  private final Runnable onLoss;
  private final Watchdog life;
  private final Map<Integer, Watched> watched = new TreeMap<>();

  ErrorControl(
      NodeValues values, NmtSlave nmt, Errors errors, Scheduler scheduler, Runnable onLoss) {
    this.onLoss = onLoss;
    this.values = values;
    this.nmt = nmt;
    this.errors = errors;
    this.scheduler = scheduler;
    life = watchdog(0);
    nmt.onGuarded(life::feed);
    values.addRule(this::check);
    values.onChange(
        address -> {
          if (address.index() == CONSUMERS && address.subIndex() > 0) {
            watch(address.subIndex());
          } else if (address.index() == HEARTBEAT
              || address.index() == GUARD_TIME
              || address.index() == LIFE_TIME_FACTOR) {
            restartOwn();
          }
        });
  }

  /** The node that an entry of 0x1016 watches, or zero. */
  private static int nodeIn(long entry) {
    return HeartbeatWatch.of(entry).map(HeartbeatWatch::nodeId).orElse(0);
  }

  private void check(Address address, byte[] data) throws SdoException {
    int nodeId = nodeIn(NodeValues.bitsOf(data));
    if (address.index() == CONSUMERS
        && watched.entrySet().stream()
            .anyMatch(
                other ->
                    other.getKey() != address.subIndex() && other.getValue().nodeId() == nodeId)) {
      throw SdoException.refusal(AbortCode.PARAMETER_CONFLICT);
    }
  }

  void restart() {
    restartOwn();
    IntStream.rangeClosed(1, values.dictionary().highestSubIndex(CONSUMERS)).forEach(this::watch);
  }

  private void restartOwn() {
    long period =
        nmt.state() == NmtState.BOOT_UP ? 0 : values.integer(HEARTBEAT, 0, 0) & Identity.HIGHEST;
    nmt.setHeartbeatPeriod(Duration.ofMillis(period));
    life.setLimit(
        Duration.ofMillis(
            (values.integer(GUARD_TIME, 0, 0) & 0xFFFF)
                * (values.integer(LIFE_TIME_FACTOR, 0, 0) & 0xFF)));
  }

  private void watch(int sub) {
    Optional.ofNullable(watched.remove(sub))
        .ifPresent(old -> old.watchdog().setLimit(Duration.ZERO));
    long entry = values.integer(CONSUMERS, sub, 0);
    if (nodeIn(entry) != 0) {
      Watchdog watchdog = watchdog(nodeIn(entry));
      watchdog.setLimit(Duration.ofMillis(entry & 0xFFFF));
      watched.put(sub, new Watched(nodeIn(entry), watchdog));
    }
  }

  private Watchdog watchdog(int nodeId) {
    Watchdog.Listener condition = errors.condition(LOST, nodeId);
    return new Watchdog(
        scheduler,
        lost -> {
          condition.changed(lost);
          if (lost) {
            onLoss.run();
          }
          long behaviour = values.integer(0x1029, 1, 0);
          if (lost && (behaviour == 2 || behaviour == 0 && nmt.state() == NmtState.OPERATIONAL)) {
            nmt.obey(behaviour == 2 ? NmtCommand.STOP : NmtCommand.ENTER_PRE_OPERATIONAL);
          }
        });
  }

  void receive(Frame frame) {
    for (Watched other : watched.values()) {
      if (frame.carries(NmtState.HEARTBEAT_BASE + other.nodeId())
          && NmtState.in(frame).filter(state -> state != NmtState.BOOT_UP).isPresent()) {
        other.watchdog().feed();
      }
    }
  }
}
