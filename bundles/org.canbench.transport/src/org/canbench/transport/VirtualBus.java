package org.canbench.transport;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A bus on which frames take their true time and the lowest identifier goes first. */
public final class VirtualBus {
  private final Scheduler scheduler;
  private final int bitsPerSecond;
  private final List<Port> ports = new ArrayList<>();
  private final List<BiConsumer<Frame, Channel>> monitors = new ArrayList<>();
  private boolean busy;

  public VirtualBus(Scheduler scheduler, int bitsPerSecond) {
    if (bitsPerSecond <= 0) {
      throw new IllegalArgumentException("a bit rate must be positive");
    }
    this.scheduler = scheduler;
    this.bitsPerSecond = bitsPerSecond;
  }

  public Channel connect() {
    Port port = new Port();
    ports.add(port);
    return port;
  }

  /** Shows every frame and its sender, before any participant receives it. */
  public void monitor(BiConsumer<Frame, Channel> monitor) {
    monitors.add(monitor);
  }

  /** Arbitration is an event of its own, so that all who send at this instant take part. */
  private void requestArbitration() {
    if (!busy) {
      busy = true;
      scheduler.after(Duration.ZERO, this::arbitrate);
    }
  }

  private void arbitrate() {
    Optional<Port> winner =
        ports.stream()
            .filter(port -> !port.isIdle())
            .min(
                Comparator.comparingLong(
                    port -> WireFormat.arbitrationField(port.queue.element())));
    if (winner.isEmpty()) {
      busy = false;
      return;
    }
    long bits = WireFormat.bitTimes(winner.get().queue.element());
    scheduler.after(
        Duration.ofNanos(bits * 1_000_000_000L / bitsPerSecond), () -> deliver(winner.get()));
  }

  private void deliver(Port sender) {
    Frame frame = sender.queue.remove();
    monitors.forEach(monitor -> monitor.accept(frame, sender));
    for (Port port : List.copyOf(ports)) {
      if (port != sender) {
        port.receivers.forEach(receiver -> receiver.accept(frame));
      }
    }
    busy = false;
    requestArbitration();
  }

  private final class Port implements Channel {
    private final Queue<Frame> queue = new ArrayDeque<>();
    private final List<Consumer<Frame>> receivers = new CopyOnWriteArrayList<>();

    @Override
    public void send(Frame frame) {
      queue.add(frame);
      requestArbitration();
    }

    @Override
    public boolean isIdle() {
      return queue.isEmpty();
    }

    @Override
    public void listen(Consumer<Frame> receiver) {
      receivers.add(receiver);
    }
  }
}
