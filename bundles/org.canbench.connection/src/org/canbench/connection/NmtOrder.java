package org.canbench.connection;

import java.time.Duration;
import java.util.Optional;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;

/** Our last NMT command to a node, and what the node's heartbeat has said since. */
public final class NmtOrder {
  /** How the node has answered. */
  public enum Status {
    OPEN,
    FOLLOWED,
    IGNORED
  }

  /** A heartbeat may be under way as the command leaves, and a node needs a moment. */
  private static final Duration GRACE = Duration.ofMillis(150);

  /** A node may finish its work before it restarts. */
  private static final Duration GRACE_OF_RESET = Duration.ofSeconds(1);

  private final NmtCommand command;
  private final Duration time;
  private Status status = Status.OPEN;
  private Optional<HeartbeatConsumer.Beat> last = Optional.empty();
  private boolean awaited;

  NmtOrder(NmtCommand command, Duration time) {
    this.command = command;
    this.time = time;
  }

  public NmtCommand command() {
    return command;
  }

  public Duration time() {
    return time;
  }

  public Status status() {
    return status;
  }

  /** Whether this is a reset whose boot-up has neither come nor been waited for. */
  public boolean isBooting() {
    return command.isReset() && status == Status.OPEN && !awaited;
  }

  public void stopWaiting() {
    awaited = true;
  }

  /** Returns whether this is the first sign that the node has not followed. */
  boolean hear(HeartbeatConsumer.Beat beat) {
    Status before = status;
    last = Optional.of(beat);
    if (beat.state() == command.result()) {
      status = Status.FOLLOWED;
    } else if (status == Status.OPEN
        && beat.state() != NmtState.BOOT_UP
        && beat.time().minus(time).compareTo(command.isReset() ? GRACE_OF_RESET : GRACE) >= 0) {
      status = Status.IGNORED;
    }
    return status == Status.IGNORED && before == Status.OPEN;
  }

  /** For an order that was ignored, to follow the node's name. */
  public String complaint() {
    HeartbeatConsumer.Beat beat = last.orElseThrow();
    return String.format(
        "did not follow the NMT command %s: %d ms later it reported %s%s",
        command,
        beat.time().minus(time).toMillis(),
        beat.state(),
        command.isReset() ? ", and had sent no boot-up" : "");
  }
}
