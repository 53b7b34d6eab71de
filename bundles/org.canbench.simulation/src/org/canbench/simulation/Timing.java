package org.canbench.simulation;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Set;
import java.util.function.Consumer;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Sync;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** SYNC and TIME of a node, as consumer and as producer. */
final class Timing {
  private static final int SYNC_ID = 0x1005;
  private static final int SYNC_PERIOD = 0x1006;
  private static final int SYNC_OVERFLOW = 0x1019;
  private static final int TIME_ID = 0x1012;
  private static final Duration TIME_PERIOD = Duration.ofSeconds(1);

  /** No bus carries a SYNC more often, and a simulation that tried would fall behind. */
  private static final long SHORTEST_SYNC_MICROS = 100;

  private final NodeValues values;
  private final NmtSlave nmt;
  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final Consumer<Sync> onSync;
  private Timer syncTimer = Timer.NONE;
  private Timer timeTimer = Timer.NONE;
  private CobId syncId = Sync.DEFAULT_ID;
  private CobId timeId = TimeOfDay.DEFAULT_ID;
  private LocalDateTime timeAtZero = TimeOfDay.EPOCH;

  Timing(
      NodeValues values,
      NmtSlave nmt,
      Consumer<Frame> bus,
      Scheduler scheduler,
      Consumer<Sync> onSync) {
    this.values = values;
    this.nmt = nmt;
    this.bus = bus;
    this.scheduler = scheduler;
    this.onSync = onSync;
    values.addRule(this::check);
    values.onChange(
        address -> {
          if (Set.of(SYNC_ID, SYNC_PERIOD, SYNC_OVERFLOW, TIME_ID).contains(address.index())) {
            restart();
          }
        });
  }

  private void check(Address address, byte[] data) throws SdoException {
    long value = NodeValues.bitsOf(data);
    if (address.index() == SYNC_OVERFLOW && values.integer(SYNC_PERIOD, 0, 0) != 0) {
      throw SdoException.refusal(AbortCode.DEVICE_STATE);
    }
    if (address.index() == SYNC_OVERFLOW && (value == 1 || value > PdoSettings.LAST_SYNCHRONOUS)
        || (address.index() == SYNC_ID || address.index() == TIME_ID)
            && !CobId.of(value).isAssignable()) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
  }

  void restart() {
    syncTimer.cancel();
    timeTimer.cancel();
    syncId = CobId.of(values.integer(SYNC_ID, 0, Sync.DEFAULT_ID.unsigned()));
    timeId = CobId.of(values.integer(TIME_ID, 0, TimeOfDay.DEFAULT_ID.unsigned()));
    long micros = values.integer(SYNC_PERIOD, 0, 0) & Identity.HIGHEST;
    if (syncId.isProduced() && micros > 0) {
      syncTimer =
          Sync.produce(
              scheduler,
              Duration.ofNanos(Math.max(micros, SHORTEST_SYNC_MICROS) * 1000),
              (int) values.integer(SYNC_OVERFLOW, 0, 0),
              sync -> {
                if (nmt.isServing()) {
                  bus.accept(sync.toFrame(syncId));
                  onSync.accept(sync);
                }
              });
    }
    if (timeId.isProduced()) {
      timeTimer =
          scheduler.every(
              TIME_PERIOD,
              () -> {
                if (nmt.isServing()) {
                  bus.accept(new TimeOfDay(time()).toFrame(timeId));
                }
              });
    }
  }

  void receive(Frame frame) {
    Sync.in(frame, syncId).ifPresent(onSync);
    if (timeId.isConsumed()) {
      TimeOfDay.in(frame, timeId)
          .ifPresent(message -> timeAtZero = message.time().minus(scheduler.now()));
    }
  }

  LocalDateTime time() {
    return timeAtZero.plus(scheduler.now());
  }
}
