package org.canbench.canopen.pdo;

import java.time.Duration;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.canbench.canopen.nmt.Watchdog;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** One valid RPDO of an operational node, or a master's view of a node's TPDO. */
public final class PdoConsumer {
  private final PdoSettings settings;
  private final ObjLongConsumer<PdoMapping.Item> values;
  private final Watchdog.Listener length;
  private final Watchdog deadline;
  private Optional<Frame> held = Optional.empty();
  private boolean tooShort;

  /**
   * Frames that are too short are dropped; extra bytes are ignored.
   *
   * @param length told when frames become too short, and when they fit again
   * @param lateness told when the event timer passes without a frame, and when one comes again
   */
  public PdoConsumer(
      PdoSettings settings,
      ObjLongConsumer<PdoMapping.Item> values,
      Scheduler scheduler,
      Watchdog.Listener length,
      Watchdog.Listener lateness) {
    this.settings = settings;
    this.values = values;
    this.length = length;
    deadline = new Watchdog(scheduler, lateness);
    deadline.setLimit(settings.eventPeriod());
  }

  public PdoSettings settings() {
    return settings;
  }

  public void receive(Frame frame) {
    if (settings.cobId().isCarriedBy(frame)) {
      setTooShort(frame.length() < settings.mapping().bytes());
      if (!tooShort) {
        deadline.feed();
        held = Optional.of(frame);
        if (settings.transmissionType() > PdoSettings.LAST_SYNCHRONOUS) {
          sync();
        }
      }
    }
  }

  /** The values of a synchronous PDO take effect here. */
  public void sync() {
    Optional<Frame> due = held;
    held = Optional.empty();
    due.ifPresent(frame -> settings.mapping().unpack(frame, values));
  }

  private void setTooShort(boolean isShort) {
    if (tooShort != isShort) {
      tooShort = isShort;
      length.changed(isShort);
    }
  }

  public void stop() {
    deadline.setLimit(Duration.ZERO);
    setTooShort(false);
  }
}
