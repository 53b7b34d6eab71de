package org.canbench.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusMonitor;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.LiveChannel;

/** A channel through a real adapter, and all that it has seen. */
public final class LiveBus implements BusMonitor, AutoCloseable {
  public final RealTimeLoop loop = new RealTimeLoop(Duration.ZERO);
  public final List<Frame> received = new ArrayList<>();
  public final List<Duration> times = new ArrayList<>();
  public final List<Incident> incidents = new ArrayList<>();
  public final LiveChannel channel;

  public LiveBus(Adapter adapter, String uri) throws BusException {
    this(adapter, uri, BusSettings.classic(500_000));
  }

  public LiveBus(Adapter adapter, String uri, BusSettings settings) throws BusException {
    this(adapter.prepare(BusUri.parse(uri), "can0", settings));
  }

  public LiveBus(Adapter.Opener opener) throws BusException {
    channel = new LiveChannel(opener, loop, this, true);
  }

  @Override
  public void frame(Duration time, Frame frame, boolean sent) {
    if (!sent) {
      received.add(frame);
      times.add(time);
    }
  }

  @Override
  public void incident(Duration time, Incident incident) {
    incidents.add(incident);
  }

  public void await(BooleanSupplier condition) {
    assertTrue(
        loop.runUntil(condition, Duration.ofSeconds(30)),
        () -> received.stream().limit(50).toList() + " " + incidents + " " + channel.fault());
  }

  public void awaitNewest(String frame) {
    Frame wanted = Frames.parse(frame);
    await(() -> !received.isEmpty() && received.get(received.size() - 1).equals(wanted));
  }

  /** Sends a frame, and returns the next that comes. */
  public Frame ask(String frame) {
    int before = received.size();
    channel.send(Frames.parse(frame));
    await(() -> received.size() > before);
    return received.get(before);
  }

  public String awaitFault() {
    await(() -> channel.fault().isPresent());
    return channel.fault().orElseThrow();
  }

  @Override
  public void close() {
    channel.close();
  }
}
