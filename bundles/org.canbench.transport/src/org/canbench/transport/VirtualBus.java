package org.canbench.transport;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A bus on which frames take their true time and the lowest identifier goes first. */
public final class VirtualBus {
  /** Frames of either kind take about a microsecond: as good as no time, but still in order. */
  public static final BusSettings UNTIMED = BusSettings.fd(100_000_000, 100_000_000);

  private final Scheduler scheduler;
  private final BusSettings settings;
  private final List<Port> ports = new CopyOnWriteArrayList<>();
  private final List<BiConsumer<Frame, Channel>> monitors = new ArrayList<>();
  private boolean busy;

  public VirtualBus(Scheduler scheduler, int bitsPerSecond) {
    this(scheduler, BusSettings.classic(bitsPerSecond));
  }

  /** The settings must have a bit rate. */
  public VirtualBus(Scheduler scheduler, BusSettings settings) {
    this.scheduler = scheduler;
    this.settings = settings;
  }

  public Channel connect() {
    return add(new Port(false));
  }

  /** Devices that start the very same frame together send it as one, as they do on a wire. */
  public Channel connectDevice() {
    return add(new Port(true));
  }

  private Port add(Port port) {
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
    Port winner = null;
    for (Port port : ports) {
      if (!port.isIdle() && (winner == null || port.priority() < winner.priority())) {
        winner = port;
      }
    }
    if (winner == null) {
      busy = false;
      return;
    }
    Frame frame = winner.queue.element().frame();
    Set<Port> senders = new LinkedHashSet<>(List.of(winner));
    for (Port port : ports) {
      if (winner.merges
          && port.merges
          && !port.isIdle()
          && port.queue.element().frame().equals(frame)) {
        senders.add(port);
      }
    }
    scheduler.after(
        Duration.ofNanos(WireFormat.nanos(frame, settings)), () -> deliver(frame, senders));
  }

  private void deliver(Frame frame, Set<Port> senders) {
    List<Outgoing> sent = senders.stream().map(sender -> sender.queue.remove()).toList();
    monitors.forEach(monitor -> monitor.accept(frame, senders.iterator().next()));
    sent.forEach(outgoing -> outgoing.whenSent().run());
    for (Port port : ports) {
      if (!senders.contains(port)) {
        port.receivers.forEach(receiver -> receiver.accept(frame));
      }
    }
    senders.forEach(Port::leaveIfDone);
    busy = false;
    requestArbitration();
  }

  private final class Port implements Channel {
    private final Queue<Outgoing> queue = new ArrayDeque<>();
    private final List<Consumer<Frame>> receivers = new CopyOnWriteArrayList<>();
    private final boolean merges;
    private boolean closed;

    Port(boolean merges) {
      this.merges = merges;
    }

    long priority() {
      return WireFormat.arbitrationField(queue.element().frame());
    }

    @Override
    public void send(Frame frame, Runnable whenSent) {
      queue.add(new Outgoing(frame, whenSent));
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

    @Override
    public boolean carriesFdFrames() {
      return settings.isFd();
    }

    /** Queued frames still leave. */
    @Override
    public void close() {
      closed = true;
      receivers.clear();
      leaveIfDone();
    }

    void leaveIfDone() {
      if (closed && isIdle()) {
        ports.remove(this);
      }
    }
  }
}
