package org.canbench.transport.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.IncidentTally;
import org.canbench.transport.RealTimeLoop;

/** One open adapter of a {@link LoopbackCheck}, and what it has seen. */
final class LoopbackEnd implements BusMonitor, AutoCloseable {
  /** The stamp is the adapter's time, and {@code seen} is the computer's. */
  record Arrival(Frame frame, Duration stamp, Duration seen) {}

  final String name;
  final LiveChannel channel;
  final Queue<Arrival> arrivals = new ArrayDeque<>();
  final IncidentTally tally = new IncidentTally();

  private final RealTimeLoop loop;
  private final Consumer<String> notices;
  private boolean confirms;

  LoopbackEnd(String name, Adapter.Opener opener, RealTimeLoop loop, Consumer<String> notices)
      throws BusException {
    this.name = name;
    this.loop = loop;
    this.notices = notices;
    Adapter.Opener watched =
        () -> {
          Link link = opener.open();
          confirms = link.echoes();
          return link;
        };
    channel = new LiveChannel(watched, loop, this, true);
  }

  /** Whether the adapter tells when a frame has left. */
  boolean confirms() {
    return confirms;
  }

  void requireWorking() throws BusException {
    if (channel.fault().isPresent()) {
      throw new BusException(name + ": " + channel.fault().get());
    }
  }

  @Override
  public void frame(Duration time, Frame frame, boolean sent) {
    if (!sent) {
      arrivals.add(new Arrival(frame, time, loop.now()));
    }
  }

  @Override
  public void incident(Duration time, Incident incident) {
    tally.add(incident);
    if (incident instanceof Incident.Notice notice) {
      notices.accept(name + ": " + notice.text());
    }
  }

  @Override
  public void close() {
    channel.close();
  }
}
