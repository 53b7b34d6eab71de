package org.canbench.canopen.pdo;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** One valid TPDO of an operational node. */
public final class PdoProducer {
  private final PdoSettings settings;
  private final ToLongFunction<PdoMapping.Item> values;
  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final int type;
  private Timer eventTimer = Timer.NONE;
  private Timer inhibitTimer = Timer.NONE;
  private Optional<Frame> sampled = Optional.empty();
  private boolean inhibited;
  private boolean pending;
  private int syncsToGo;

  public PdoProducer(
      PdoSettings settings,
      ToLongFunction<PdoMapping.Item> values,
      Consumer<Frame> bus,
      Scheduler scheduler) {
    this.settings = settings;
    this.values = values;
    this.bus = bus;
    this.scheduler = scheduler;
    type = settings.transmissionType();
    syncsToGo = settings.syncStart().orElse(0) == 0 ? type : 0;
    // Becoming active is the first event, so that consumers learn the present values.
    trigger();
  }

  public PdoSettings settings() {
    return settings;
  }

  /** An event, such as a change of a mapped value. Events of one instant make one frame. */
  public void trigger() {
    pending = true;
    if (type >= PdoSettings.ON_EVENT && !inhibited) {
      inhibitFor(Duration.ZERO);
    }
  }

  private void inhibitFor(Duration time) {
    inhibited = true;
    inhibitTimer =
        scheduler.after(
            time,
            () -> {
              inhibited = false;
              if (pending) {
                sendForEvent();
              }
            });
  }

  private void sendForEvent() {
    inhibitFor(settings.inhibit());
    send();
    eventTimer.cancel();
    if (!settings.eventPeriod().isZero()) {
      eventTimer = scheduler.after(settings.eventPeriod(), this::trigger);
    }
  }

  public void sync(OptionalInt counter) {
    if (type == PdoSettings.SAMPLED_ON_SYNC) {
      sampled = Optional.of(sample());
    } else if (type == 0 && pending) {
      send();
    } else if (type > 0 && type <= PdoSettings.LAST_SYNCHRONOUS) {
      if (syncsToGo == 0) {
        syncsToGo = counter.isEmpty() ? type : counter.equals(settings.syncStart()) ? 1 : 0;
      }
      if (syncsToGo > 0 && --syncsToGo == 0) {
        syncsToGo = type;
        send();
      }
    }
  }

  public void receive(Frame frame) {
    if (frame.isRemote()
        && settings.cobId().matches(frame)
        && settings.cobId().allowsRemoteRequest()) {
      switch (type) {
        case PdoSettings.SAMPLED_ON_SYNC -> sampled.ifPresent(bus);
        case PdoSettings.ON_REQUEST -> send();
        default -> trigger();
      }
    }
  }

  private void send() {
    bus.accept(sample());
    pending = false;
  }

  private Frame sample() {
    return settings.cobId().frame(settings.mapping().pack(values));
  }

  public void stop() {
    eventTimer.cancel();
    inhibitTimer.cancel();
  }
}
