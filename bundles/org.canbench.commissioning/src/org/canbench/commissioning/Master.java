package org.canbench.commissioning;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.canbench.canopen.lss.LssException;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.connection.BusOwner;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.transport.Frame;
import org.canbench.transport.TaskLoop;

/** Commissioning's view of one bus: its pace, who may cancel it, and its failures in words. */
public final class Master {
  /**
   * How fast a master works.
   *
   * @param gap between the requests of a scan
   * @param timeout for the answers of nodes that no bench describes
   */
  public record Pace(Duration gap, Duration timeout, LssMaster.Timing lss) {
    public static final Pace DEFAULT =
        new Pace(Duration.ofMillis(5), SdoSettings.DEFAULT.timeout(), LssMaster.Timing.DEFAULT);
  }

  /** Something to do on the bus. */
  @FunctionalInterface
  public interface Work<T> {
    T run() throws CommissioningException;
  }

  /** Something to do by LSS. */
  @FunctionalInterface
  interface LssWork<T> {
    T run(LssMaster lss) throws LssException, CommissioningException;
  }

  private final BusOwner bus;
  private final Pace pace;
  private final ProgressMonitor monitor;
  private Optional<LssMaster> lss = Optional.empty();
  private boolean finishing;

  public Master(BusOwner bus, Pace pace, ProgressMonitor monitor) {
    this.bus = bus;
    this.pace = pace;
    this.monitor = monitor;
  }

  public BusOwner bus() {
    return bus;
  }

  public RemoteNode node(SdoEndpoint endpoint) {
    return bus.link(endpoint.nodeId())
        .sdo(endpoint, endpoint.settings(), this::isOver)
        .withSecondTries();
  }

  public SdoEndpoint endpoint(int nodeId, DeviceType type) {
    return SdoEndpoint.of(nodeId, type).withTimeout(pace.timeout());
  }

  /** Runs work that concerns the whole bus. Only such work can use {@link #lss}. */
  <T> T leased(Work<T> work) throws CommissioningException {
    if (lss.isPresent()) {
      return work.run();
    }
    try (BusOwner.Lease lease = bus.lease(this::isOver).orElseThrow(this::interruption)) {
      lss = Optional.of(new LssMaster(lease, bus.loop(), pace.lss(), this::isOver));
      return work.run();
    } finally {
      lss = Optional.empty();
    }
  }

  <T> T withLss(DeviceType type, LssWork<T> work) throws CommissioningException {
    return leased(
        () -> {
          try {
            return work.run(lss(type));
          } catch (LssException e) {
            throw new CommissioningException(e.getMessage());
          }
        });
  }

  LssMaster lss(DeviceType type) {
    lss.orElseThrow().speak(type.lssDialect());
    return lss.get();
  }

  Pace pace() {
    return pace;
  }

  Duration now() {
    return bus.loop().now();
  }

  /** What the node has said of its state since that time. */
  Optional<NmtState> stateSince(int nodeId, Duration time) {
    return bus.link(nodeId)
        .lastBeat()
        .filter(beat -> beat.time().compareTo(time) >= 0)
        .map(HeartbeatConsumer.Beat::state);
  }

  /** While finishing, a cancellation interrupts nothing. */
  void setFinishing(boolean uninterruptible) {
    finishing = uninterruptible;
  }

  boolean isCancelled() {
    return monitor.isCancelled();
  }

  boolean isOver() {
    return !finishing && monitor.isCancelled() || bus.fault().isPresent();
  }

  private CommissioningException interruption() {
    return new CommissioningException(bus.fault().orElse("interrupted"));
  }

  public void requireRunning() throws CommissioningException {
    if (isOver()) {
      throw interruption();
    }
  }

  public void progress(String step, int done, int total) {
    monitor.progress(step, done, total);
  }

  /** Puts a failed transfer into words. {@code request} is such as "the read of 0x1000:0". */
  public String explain(SdoEndpoint endpoint, String request, SdoException failure) {
    return bus.fault().orElseGet(() -> endpoint + " " + failure.explain(request));
  }

  public void send(Frame frame) throws CommissioningException {
    if (!bus.sendAndWait(frame, this::isOver)) {
      requireRunning();
      throw new CommissioningException("a frame could not be sent: the bus is overloaded");
    }
  }

  /** Returns false if the time passed first. */
  public boolean await(BooleanSupplier condition, Duration time) throws CommissioningException {
    bus.loop().runUntil(() -> condition.getAsBoolean() || isOver(), time);
    requireRunning();
    return condition.getAsBoolean();
  }

  /** Writes files while the bus's other tasks go on. */
  <T> T offload(TaskLoop.BlockingWork<T> work) throws IOException, CommissioningException {
    return bus.loop().offload(work, monitor::isCancelled).orElseThrow(this::interruption);
  }
}
