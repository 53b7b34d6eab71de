package org.canbench.commissioning;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.nmt.NodeGuard;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.connection.BusOwner;
import org.canbench.connection.NmtOrder;
import org.canbench.connection.NodeLink;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** Finds out which NMT state a node is in. */
public final class NodeStates {
  private static final Duration GUARD_TIME = Duration.ofMillis(200);

  private static final Duration LONGEST_HEARTBEAT = Duration.ofSeconds(5);

  /** So long we only listen after a command, before we ask the node anything. */
  private static final Duration LISTEN_FIRST = Duration.ofMillis(250);

  private static final Duration SETTLING = Duration.ofMillis(100);
  private static final Address HEARTBEAT_TIME = Address.of(0x1017);

  private NodeStates() {}

  /** By heartbeat, or by node guarding where that is harmless. Empty if the node cannot tell. */
  static Optional<NmtState> present(Master master, SdoEndpoint endpoint)
      throws CommissioningException {
    Duration start = master.now();
    Supplier<Optional<NmtState>> state = () -> master.stateSince(endpoint.nodeId(), start);
    Duration time = prompt(master, endpoint.nodeId(), master.node(endpoint));
    master.await(() -> state.get().isPresent(), time.isZero() ? GUARD_TIME : time);
    return state.get();
  }

  /** Has a node tell its state if it can. Returns how long its heartbeat may take, or else zero. */
  static Duration prompt(Master master, int nodeId, RemoteNode node) throws CommissioningException {
    long period = number(master, node, HEARTBEAT_TIME).orElse(0);
    if (period > 0) {
      return Collections.min(List.of(Duration.ofMillis(period * 5 / 4), LONGEST_HEARTBEAT));
    }
    // With a guard time, the node would take us for its master, and then miss us.
    if (master.bus().carriesRemoteFrames()
        && number(master, node, Address.of(0x100C)).orElse(0) == 0) {
      master.send(Frame.remote(NmtState.HEARTBEAT_BASE + nodeId, false, 1));
    }
    return Duration.ZERO;
  }

  /** Zero for an object that the node lacks; empty if it is silent. */
  private static OptionalLong number(Master master, RemoteNode node, Address address)
      throws CommissioningException {
    try {
      return OptionalLong.of(DataType.UNSIGNED16.patternOf(Arrays.copyOf(node.read(address), 2)));
    } catch (SdoException e) {
      master.requireRunning();
      return e.kind() == SdoException.Cause.REFUSED ? OptionalLong.of(0) : OptionalLong.empty();
    }
  }

  private static OptionalLong heartbeatTime(Master master, SdoEndpoint endpoint)
      throws CommissioningException {
    return number(master, master.node(endpoint.withTimeout(LISTEN_FIRST)), HEARTBEAT_TIME);
  }

  private static boolean hasFollowed(NodeLink link) {
    return link.nmtOrder().filter(order -> order.status() == NmtOrder.Status.FOLLOWED).isPresent();
  }

  /** Gives a node a moment to follow our last command. */
  static void settle(Master master, SdoEndpoint endpoint) throws CommissioningException {
    master.await(() -> hasFollowed(master.bus().link(endpoint.nodeId())), SETTLING);
  }

  /**
   * After a reset, waits until the node can be spoken to: it has sent its boot-up, or it answers
   * without one. Returns a warning unless the boot-up came.
   *
   * @param timeout counts from the reset
   */
  public static Optional<String> awaitBoot(Master master, SdoEndpoint endpoint, Duration timeout)
      throws CommissioningException {
    NodeLink link = master.bus().link(endpoint.nodeId());
    NmtOrder order = link.nmtOrder().orElseThrow();
    Supplier<Duration> age = () -> master.now().minus(order.time());
    master.await(() -> !order.isBooting(), LISTEN_FIRST.multipliedBy(2).minus(age.get()));
    boolean answers = false;
    while (order.isBooting() && !answers && age.get().compareTo(timeout) < 0) {
      answers = heartbeatTime(master, endpoint).isPresent();
    }
    boolean open = order.isBooting();
    order.stopWaiting();
    return Optional.of(
            endpoint
                + " sent no boot-up after the NMT command "
                + order.command()
                + (answers ? ", though it answers; it may not have followed" : ""))
        .filter(text -> open);
  }

  /**
   * Sends a command to one node, and sees whether it follows. Throws if it shows that it has not.
   *
   * @return a warning if that could not be told
   */
  public static Optional<String> command(
      Master master, int nodeId, NmtCommand command, Duration timeout)
      throws CommissioningException {
    NodeLink link = master.bus().link(nodeId);
    SdoEndpoint endpoint = master.endpoint(nodeId, DeviceType.UNKNOWN);
    master.send(command.to(nodeId));
    NmtOrder order = link.nmtOrder().orElseThrow();
    Optional<String> doubt = Optional.empty();
    if (command.isReset()) {
      doubt = awaitBoot(master, endpoint, timeout);
    } else if (!master.await(() -> hasFollowed(link), LISTEN_FIRST) && link.lastBeat().isEmpty()) {
      OptionalLong period = heartbeatTime(master, endpoint);
      boolean stops = command == NmtCommand.STOP;
      if (period.isPresent() == stops) {
        doubt =
            Optional.of(
                endpoint
                    + (stops ? " still answers by SDO" : " does not answer")
                    + ", so it may not have followed");
      }
      if (period.orElse(0) == 0 && order.status() != NmtOrder.Status.IGNORED) {
        return doubt.filter(any -> !hasFollowed(link));
      }
    }
    if (!command.isReset() || link.lastBeat().isPresent()) {
      master.await(() -> hasFollowed(link), timeout.minus(master.now().minus(order.time())));
    }
    if (order.status() == NmtOrder.Status.IGNORED) {
      throw new CommissioningException(endpoint + " " + order.complaint());
    }
    return doubt
        .or(() -> Optional.of(endpoint + " has not confirmed it by a heartbeat in time"))
        .filter(any -> !hasFollowed(link));
  }

  /** The same for all nodes. Only those whose heartbeat comes soon can be seen. */
  public static void commandAll(Master master, NmtCommand command, Duration timeout)
      throws CommissioningException {
    List<NodeLink> links = IntStream.rangeClosed(1, 127).mapToObj(master.bus()::link).toList();
    master.send(command.to(NmtCommand.ALL_NODES));
    Duration first = Collections.min(List.of(timeout, Duration.ofSeconds(1)));
    master.await(() -> false, first);
    master.await(
        () -> links.stream().allMatch(link -> link.lastBeat().isEmpty() || hasFollowed(link)),
        timeout.minus(first));
    List<String> complaints =
        links.stream()
            .flatMap(
                link ->
                    link.nmtOrder().stream()
                        .filter(order -> order.status() == NmtOrder.Status.IGNORED)
                        .map(order -> link + " " + order.complaint()))
            .toList();
    if (!complaints.isEmpty()) {
      throw new CommissioningException(String.join("\n", complaints));
    }
  }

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
