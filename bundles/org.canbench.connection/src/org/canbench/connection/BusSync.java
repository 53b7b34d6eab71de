package org.canbench.connection;

import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Sync;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.transport.Frame;

/** The SYNC of one bus. It counts those of any sender, and produces ours. */
public final class BusSync {
  /** One stretch of producing, which all who asked for it share. */
  public final class Production {
    private final CobId id;
    private final Duration period;
    private final int overflow;
    private final CyclicFrames frames;
    private Duration start = bus.loop().now();
    private int users;
    private long cycle;
    private boolean rivalled;

    private Production(CobId id, Duration period, int overflow) {
      this.id = id;
      this.period = period;
      this.overflow = overflow;
      Iterator<Sync> syncs = Sync.sequence(overflow);
      frames =
          new CyclicFrames(
              bus,
              () -> syncs.next().toFrame(id),
              this::left,
              turn -> {
                start = bus.loop().now();
                return bus.loop().everyPunctually(period, turn);
              });
    }

    private void left() {
      cycle = Math.max(cycle + 1, bus.loop().eventTime().minus(start).dividedBy(period) + 1);
    }

    public Duration period() {
      return period;
    }

    /** The period in which the last SYNC left, counted from 1. A stall makes it jump. */
    public long cycle() {
      return cycle;
    }

    /** Whether somebody else has sent a SYNC meanwhile. */
    public boolean isRivalled() {
      return rivalled;
    }

    /** To be called once for each {@link BusSync#produce}. The last call ends the SYNC. */
    public void release() {
      if (--users == 0) {
        if (isAwaited()) {
          // Or the device would keep the command, and obey it at some SYNC after the safe state.
          frames.sendOne();
        }
        frames.cancel();
        production = Optional.empty();
      }
    }

    /** Whether others still use it, or else its last frame has left. */
    public boolean isHandedOver() {
      return users > 0 || frames.hasEnded();
    }
  }

  private final BusOwner bus;
  private Optional<Production> production = Optional.empty();
  private CobId id = Sync.DEFAULT_ID;
  private long count;

  BusSync(BusOwner bus) {
    this.bus = bus;
  }

  /**
   * Starts our SYNC, or joins the one that is running if it is such a one.
   *
   * @param overflow the highest value of the counter, or 0 if none is needed
   */
  public Production produce(CobId wanted, Duration period, int overflow) {
    if (production.isEmpty()) {
      id = wanted;
      production = Optional.of(new Production(wanted, period, overflow));
    }
    Production running = production.get();
    if (!running.id.equals(wanted)
        || !running.period.equals(period)
        || overflow != 0 && overflow != running.overflow) {
      throw new ValueException(
          String.format(
              "the bus %s has another SYNC already: 0x%X every %s, %s",
              bus.bus().name(),
              running.id.canId(),
              Quantity.of(running.period),
              running.overflow == 0 ? "without a counter" : "counting to " + running.overflow));
    }
    running.users++;
    return running;
  }

  public Optional<Production> production() {
    return production;
  }

  /** How many have been on the bus. */
  public long count() {
    return count;
  }

  /** Whether a node holds an RPDO of ours that takes effect at the next SYNC. */
  public boolean isAwaited() {
    return bus.canopenLinks().values().stream().anyMatch(link -> link.processData().awaitsSync());
  }

  /** Returns whether the frame is a SYNC. */
  boolean note(Frame frame, boolean ours) {
    boolean isSync =
        id.isCarriedBy(frame) || production.isEmpty() && Sync.DEFAULT_ID.isCarriedBy(frame);
    if (isSync) {
      count++;
      production.ifPresent(running -> running.rivalled |= !ours);
    }
    return isSync;
  }
}
