package org.canbench.canopen;

import java.time.Duration;
import java.util.function.Consumer;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** A node's state machine, with its boot-up message and heartbeat. */
public final class NmtSlave {
  private final int nodeId;
  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final Consumer<NmtCommand> onReset;
  private NmtState state = NmtState.BOOT_UP;
  private Timer heartbeat = Timer.NONE;

  /** {@code onReset} restores the node's values, and must then call {@link #boot}. */
  public NmtSlave(
      int nodeId, Consumer<Frame> bus, Scheduler scheduler, Consumer<NmtCommand> onReset) {
    this.nodeId = nodeId;
    this.bus = bus;
    this.scheduler = scheduler;
    this.onReset = onReset;
  }

  public void boot() {
    bus.accept(NmtState.BOOT_UP.heartbeat(nodeId));
    state = NmtState.PRE_OPERATIONAL;
  }

  public NmtState state() {
    return state;
  }

  /** For devices that start without being told. */
  public void start() {
    state = NmtState.OPERATIONAL;
  }

  /** Whether SDO and EMCY are allowed. */
  public boolean isServing() {
    return state == NmtState.PRE_OPERATIONAL || state == NmtState.OPERATIONAL;
  }

  /** Zero turns the heartbeat off. */
  public void setHeartbeatPeriod(Duration period) {
    heartbeat.cancel();
    heartbeat =
        period.isZero()
            ? Timer.NONE
            : scheduler.every(period, () -> bus.accept(state.heartbeat(nodeId)));
  }

  public void receive(Frame frame) {
    NmtCommand.in(frame)
        .filter(command -> frame.at(1) == nodeId || frame.at(1) == NmtCommand.ALL_NODES)
        .ifPresent(this::obey);
  }

  private void obey(NmtCommand command) {
    switch (command) {
      case START -> start();
      case STOP -> state = NmtState.STOPPED;
      case ENTER_PRE_OPERATIONAL -> state = NmtState.PRE_OPERATIONAL;
      case RESET_NODE, RESET_COMMUNICATION -> onReset.accept(command);
    }
  }
}
