package org.canbench.transport.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.RealTimeLoop;

/** The thread that empties an adapter, and hands what it finds to a loop. */
final class LinkReader implements Link.Sink {
  /**
   * Frames that may wait for the loop. Beyond that the adapter overflows, and counts its losses.
   */
  private static final int BACKLOG = 200_000;

  /** Called on the loop's thread. */
  interface Recipient {
    void frame(Frame frame, Optional<Duration> stamp, Duration arrival);

    void echo(Frame frame, Optional<Duration> stamp, Duration arrival);

    void incident(Incident incident, Optional<Duration> stamp, Duration arrival);

    void broken(String cause);
  }

  private final Link link;
  private final RealTimeLoop loop;
  private final Recipient recipient;
  private final Thread thread = new Thread(this::run, "Canbench bus reader");
  private final AtomicInteger waiting = new AtomicInteger();
  private final List<Runnable> found = new ArrayList<>();
  private volatile boolean stopped;

  LinkReader(Link link, RealTimeLoop loop, Recipient recipient) {
    this.link = link;
    this.loop = loop;
    this.recipient = recipient;
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      while (!stopped) {
        if (waiting.get() > BACKLOG) {
          LockSupport.parkNanos(1_000_000);
        } else {
          link.read(this);
          handOver();
        }
      }
    } catch (BusException e) {
      found.add(() -> recipient.broken(e.getMessage()));
    } catch (RuntimeException | Error e) {
      found.add(() -> recipient.broken("the adapter's driver failed: " + e));
    }
    handOver();
  }

  /**
   * One event each, so that the loop's owner sees every frame; all at once, so that none overtakes
   * a request.
   */
  private void handOver() {
    waiting.addAndGet(found.size());
    loop.post(
        found.stream()
            .<Runnable>map(
                event ->
                    () -> {
                      waiting.decrementAndGet();
                      if (!stopped) {
                        event.run();
                      }
                    })
            .toList());
    found.clear();
  }

  @Override
  public void frame(Frame frame, Optional<Duration> stamp) {
    Duration arrival = loop.now();
    found.add(() -> recipient.frame(frame, stamp, arrival));
  }

  @Override
  public void echo(Frame frame, Optional<Duration> stamp) {
    Duration arrival = loop.now();
    found.add(() -> recipient.echo(frame, stamp, arrival));
  }

  @Override
  public void incident(Incident incident, Optional<Duration> stamp) {
    Duration arrival = loop.now();
    found.add(() -> recipient.incident(incident, stamp, arrival));
  }

  /** Closes the link. Nothing reaches the recipient afterwards. */
  void stop() {
    stopped = true;
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    link.close();
  }
}
