package org.canbench.transport.adapters.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.Link;

/** A link that is read on the test's own thread, and all that it has given. */
final class Tap implements Link.Sink, AutoCloseable {
  final Link link;
  final List<Frame> frames = new ArrayList<>();
  final List<Optional<Duration>> stamps = new ArrayList<>();
  final List<Frame> echoes = new ArrayList<>();
  final List<Incident> incidents = new ArrayList<>();

  Tap(Link link) {
    this.link = link;
  }

  void readUntil(BooleanSupplier condition) throws BusException {
    long end = System.nanoTime() + Duration.ofSeconds(30).toNanos();
    while (!condition.getAsBoolean()) {
      assertTrue(System.nanoTime() < end, () -> frames + " " + echoes + " " + incidents);
      link.read(this);
    }
  }

  /** Has the device send a frame, and reads all that came before it. */
  void catchUp() throws BusException {
    Doubles.say("receive 7FF#");
    readUntil(() -> frames.remove(Frame.of(0x7FF)));
  }

  @Override
  public void frame(Frame frame, Optional<Duration> stamp) {
    frames.add(frame);
    stamps.add(stamp);
  }

  @Override
  public void echo(Frame frame, Optional<Duration> stamp) {
    echoes.add(frame);
  }

  @Override
  public void incident(Incident incident, Optional<Duration> stamp) {
    incidents.add(incident);
  }

  @Override
  public void close() {
    link.close();
  }
}
