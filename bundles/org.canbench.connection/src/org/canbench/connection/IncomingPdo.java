package org.canbench.connection;

import java.time.Duration;
import java.util.Optional;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.transport.Frame;

/** One TPDO of a node, with its newest frame. */
public final class IncomingPdo {
  /** Adapters hand frames over in bunches, so no shorter period can be held against a device. */
  private static final Duration SHORTEST_PERIOD = Duration.ofMillis(10);

  /** A point in the order of a node's commands, and in that of its bus's SYNCs. */
  public record Moment(long commands, long syncs) {}

  private final Pdo pdo;
  private final PdoSettings settings;
  private final BusSync sync;
  private final FrameHistory history = new FrameHistory(Optional.empty(), Optional.empty());
  private Moment arrival = new Moment(-1, -1);
  private int shortLength = -1;

  IncomingPdo(Pdo pdo, PdoSettings settings, BusSync sync) {
    this.pdo = pdo;
    this.settings = settings;
    this.sync = sync;
    declarePeriod();
  }

  public PdoSettings settings() {
    return settings;
  }

  public FrameHistory history() {
    return history;
  }

  /** Whether it comes at each SYNC, or at every so many. */
  public boolean followsSync() {
    return settings.transmissionType() >= 1
        && settings.transmissionType() <= PdoSettings.LAST_SYNCHRONOUS;
  }

  /** Whether it comes even when nothing changes. */
  public boolean isCyclic() {
    return followsSync() || timer().isPresent();
  }

  private Optional<Duration> timer() {
    return Optional.of(
            Duration.ofNanos(
                Math.max(
                    settings.eventTimer().orElse(0) * 1_000_000L,
                    settings.inhibitTime().orElse(0) * 100_000L)))
        .filter(
            any ->
                settings.transmissionType() >= PdoSettings.ON_EVENT
                    && settings.eventTimer().orElse(0) > 0);
  }

  private void declarePeriod() {
    history.declare(
        (followsSync()
                ? sync.production()
                    .map(ours -> ours.period().multipliedBy(settings.transmissionType()))
                : timer())
            .map(period -> period.compareTo(SHORTEST_PERIOD) < 0 ? SHORTEST_PERIOD : period));
  }

  /** Whether the frame is this PDO, with all its bytes. */
  public boolean isWholeIn(Frame frame) {
    return settings.cobId().isCarriedBy(frame) && frame.length() >= settings.mapping().bytes();
  }

  void receive(Frame frame, Duration time, long commands) {
    if (isWholeIn(frame)) {
      declarePeriod();
      history.add(frame.data(), time);
      arrival = new Moment(commands, sync.count());
      shortLength = -1;
    } else if (settings.cobId().isCarriedBy(frame)) {
      shortLength = frame.length();
    }
  }

  /** Whether its newest frame came at that moment or later, and is not stale. */
  public boolean isFresh(Moment since, Duration now) {
    return arrival.commands >= since.commands
        && arrival.syncs >= since.syncs
        && history.fresh(now).isPresent();
  }

  /** The bytes of a mapped object in a frame's data. */
  public byte[] objectIn(byte[] data, DictionaryEntry entry) {
    byte[][] found = new byte[1][];
    settings
        .mapping()
        .unpack(
            settings.cobId().frame(data),
            (item, bits) -> {
              if (item.address().equals(entry.address())) {
                found[0] = entry.type().bytesOf(bits);
              }
            });
    return found[0];
  }

  /** Why it may be missing, to follow a sentence. */
  public String hint() {
    if (shortLength >= 0) {
      return "; it came with %d bytes, but its mapping has %d"
          .formatted(shortLength, settings.mapping().bytes());
    }
    return followsSync() && sync.production().isEmpty()
        ? "; it follows a SYNC, and none is being produced"
        : "";
  }

  @Override
  public String toString() {
    return pdo + " (0x" + settings.cobId().frame().idText() + ")";
  }
}
