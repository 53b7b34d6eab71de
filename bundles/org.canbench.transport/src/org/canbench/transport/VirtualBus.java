package org.canbench.transport;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A bus on which frames take their true time and the lowest identifier goes first. */
public final class VirtualBus {
  /**
   * A bit rate at which frames take about a microsecond: as good as no time, but still in order.
   */
  public static final int UNTIMED = 100_000_000;

  private final Scheduler scheduler;
  private final int bitsPerSecond;
  private final List<Port> ports = new CopyOnWriteArrayList<>();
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
    Port sender = winner;
    long bits = WireFormat.bitTimes(sender.queue.element().frame());
    scheduler.after(Duration.ofNanos(bits * 1_000_000_000L / bitsPerSecond), () -> deliver(sender));
  }

  private void deliver(Port sender) {
    Outgoing outgoing = sender.queue.remove();
    monitors.forEach(monitor -> monitor.accept(outgoing.frame(), sender));
    outgoing.whenSent().run();
    for (Port port : ports) {
      if (port != sender) {
        port.receivers.forEach(receiver -> receiver.accept(outgoing.frame()));
      }
    }
    sender.leaveIfDone();
    busy = false;
    requestArbitration();
  }

  private final class Port implements Channel {
    private final Queue<Outgoing> queue = new ArrayDeque<>();
    private final List<Consumer<Frame>> receivers = new CopyOnWriteArrayList<>();
    private boolean closed;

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
