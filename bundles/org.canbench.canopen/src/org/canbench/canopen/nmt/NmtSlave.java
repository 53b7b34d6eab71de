package org.canbench.canopen.nmt;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.canbench.canopen.CobId;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/**
 * A node's state machine, with its boot-up message, its heartbeat and its answers to node guarding.
 */
public final class NmtSlave {
  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final Consumer<NmtCommand> onReset;
  private final List<Runnable> stateListeners = new ArrayList<>();
  private final List<Runnable> guardListeners = new ArrayList<>();
  private int nodeId;
  private NmtState state = NmtState.BOOT_UP;
  private Timer heartbeat = Timer.NONE;
  private boolean toggle;

  /** {@code onReset} restores the node's values, and must then call {@link #boot}. */
  public NmtSlave(Consumer<Frame> bus, Scheduler scheduler, Consumer<NmtCommand> onReset) {
    this.bus = bus;
    this.scheduler = scheduler;
    this.onReset = onReset;
  }

  public void boot(int id) {
    nodeId = id;
    toggle = false;
    bus.accept(NmtState.BOOT_UP.heartbeat(nodeId));
    enter(NmtState.PRE_OPERATIONAL);
  }

  /** The node is silent and deaf until it boots. */
  public void halt() {
    setHeartbeatPeriod(Duration.ZERO);
    enter(NmtState.BOOT_UP);
  }

  public NmtState state() {
    return state;
  }

  public void onStateChange(Runnable listener) {
    stateListeners.add(listener);
  }

  /** Runs whenever a guarding master has been answered. */
  public void onGuarded(Runnable listener) {
    guardListeners.add(listener);
  }

  /** For devices that start without being told. */
  public void start() {
    obey(NmtCommand.START);
  }

  /** Whether SDO and EMCY are allowed. */
  public boolean isServing() {
    return state == NmtState.PRE_OPERATIONAL || state == NmtState.OPERATIONAL;
  }

  /** Zero turns the heartbeat off, and only then can the node be guarded. */
  public void setHeartbeatPeriod(Duration period) {
    heartbeat.cancel();
    heartbeat =
        period.isZero()
            ? Timer.NONE
            : scheduler.every(period, () -> bus.accept(state.heartbeat(nodeId)));
  }

  public void receive(Frame frame) {
    if (state != NmtState.BOOT_UP
        && heartbeat == Timer.NONE
        && frame.isRemote()
        && new CobId(NmtState.HEARTBEAT_BASE + nodeId).matches(frame)) {
      bus.accept(
          Frame.of(
              frame.id(),
              (byte) (state.heartbeat(nodeId).at(0) | (toggle ? NodeGuard.TOGGLE : 0))));
      toggle = !toggle;
      guardListeners.forEach(Runnable::run);
    }
    NmtCommand.in(frame)
        .filter(command -> frame.at(1) == nodeId || frame.at(1) == NmtCommand.ALL_NODES)
        .ifPresent(this::obey);
  }

  public void obey(NmtCommand command) {
    if (state != NmtState.BOOT_UP) {
      switch (command) {
        case START -> enter(NmtState.OPERATIONAL);
        case STOP -> enter(NmtState.STOPPED);
        case ENTER_PRE_OPERATIONAL -> enter(NmtState.PRE_OPERATIONAL);
        case RESET_NODE, RESET_COMMUNICATION -> onReset.accept(command);
      }
    }
  }

  private void enter(NmtState next) {
    if (state != next) {
      state = next;
      stateListeners.forEach(Runnable::run);
    }
  }
}
