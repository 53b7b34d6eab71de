package org.canbench.commissioning;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;

/** The CANopen master of one bus. Used only on the thread of its loop. */
public final class Master {
  private static final Duration SEND_TIME = Duration.ofSeconds(2);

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

  private record Line(SdoEndpoint endpoint, SdoClient client) {}

  private final Channel channel;
  private final EventLoop loop;
  private final Pace pace;
  private final ProgressMonitor monitor;
  private final LssMaster lss;
  private final Map<Integer, Line> lines = new HashMap<>();
  private final Map<Integer, HeartbeatConsumer.Beat> beats = new HashMap<>();
  private Consumer<Frame> tap = frame -> {};
  private boolean finishing;

  public Master(Channel channel, EventLoop loop, Pace pace, ProgressMonitor monitor) {
    this.channel = channel;
    this.loop = loop;
    this.pace = pace;
    this.monitor = monitor;
    lss = new LssMaster(channel, loop, pace.lss(), this::isOver);
    channel.listen(this::receive);
  }

  private void receive(Frame frame) {
    if (frame.isExtended() || frame.isRemote()) {
      return;
    }
    int nodeId = frame.id() - NmtState.HEARTBEAT_BASE;
    if (Lss.isNodeId(nodeId) && frame.length() == 1) {
      NmtState.in(frame)
          .ifPresent(state -> beats.put(nodeId, new HeartbeatConsumer.Beat(state, loop.now())));
    }
    tap.accept(frame);
    Optional.ofNullable(lines.get(frame.id())).ifPresent(line -> line.client().receive(frame));
  }

  public RemoteNode node(SdoEndpoint endpoint) {
    Line line =
        lines.compute(
            endpoint.channel().responseId(),
            (id, known) ->
                known != null && known.endpoint().equals(endpoint)
                    ? known
                    : new Line(endpoint, endpoint.sdoClient(channel, loop)));
    return new RemoteNode(line.client(), loop, this::isOver).withSecondTries();
  }

  public SdoEndpoint endpoint(int nodeId, DeviceType type) {
    return SdoEndpoint.of(nodeId, type).withTimeout(pace.timeout());
  }

  LssMaster lss(DeviceType type) {
    lss.speak(type.lssDialect());
    return lss;
  }

  Pace pace() {
    return pace;
  }

  Duration now() {
    return loop.now();
  }

  boolean carriesRemoteFrames() {
    return channel.carriesRemoteFrames();
  }

  /** What the node has said of its state since that time. */
  Optional<NmtState> stateSince(int nodeId, Duration time) {
    return Optional.ofNullable(beats.get(nodeId))
        .filter(beat -> beat.time().compareTo(time) >= 0)
        .map(HeartbeatConsumer.Beat::state);
  }

  /** Replaces the one receiver that sees every standard data frame. */
  void tap(Consumer<Frame> receiver) {
    tap = receiver;
  }

  /** While finishing, a cancellation interrupts nothing. */
  void setFinishing(boolean uninterruptible) {
    finishing = uninterruptible;
  }

  boolean isCancelled() {
    return monitor.isCancelled();
  }

  private boolean isOver() {
    return !finishing && monitor.isCancelled() || channel.fault().isPresent();
  }

  /** Tries once to mend a broken bus. */
  void reconnect() {
    channel.reconnect();
  }

  public void requireRunning() throws CommissioningException {
    if (isOver()) {
      throw new CommissioningException(channel.fault().orElse("interrupted"));
    }
  }

  public void progress(String step, int done, int total) {
    monitor.progress(step, done, total);
  }

  /** Puts a failed transfer into words. {@code request} is such as "the read of 0x1000:0". */
  public String explain(SdoEndpoint endpoint, String request, SdoException failure) {
    return channel.fault().orElseGet(() -> endpoint + " " + failure.explain(request));
  }

  public void send(Frame frame) throws CommissioningException {
    channel.send(frame);
    if (!await(channel::isIdle, SEND_TIME)) {
      throw new CommissioningException("a frame could not be sent: the bus is overloaded");
    }
  }

  /** Returns false if the time passed first. */
  boolean await(BooleanSupplier condition, Duration time) throws CommissioningException {
    loop.runUntil(() -> condition.getAsBoolean() || isOver(), time);
    requireRunning();
    return condition.getAsBoolean();
  }
}
