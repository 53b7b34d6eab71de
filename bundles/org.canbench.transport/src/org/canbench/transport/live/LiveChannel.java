package org.canbench.transport.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.canbench.transport.BusException;
import org.canbench.transport.Channel;
import org.canbench.transport.Diagnosis;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.Outgoing;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.Timer;

/** A channel through an adapter. It paces frames when the adapter is full, and can reconnect. */
public final class LiveChannel implements Channel {
  private static final Duration RETRY = Duration.ofMillis(1);
  private static final Duration STUCK = Duration.ofMillis(1500);

  /** A frame that the adapter has taken, and when. */
  private record Taken(Outgoing outgoing, Duration time) {}

  private final Adapter.Opener opener;
  private final RealTimeLoop loop;
  private final BusMonitor monitor;
  private final AdapterClock clock;
  private final Queue<Outgoing> queue = new ArrayDeque<>();
  private final Queue<Taken> unacknowledged = new ArrayDeque<>();
  private final List<Consumer<Frame>> receivers = new CopyOnWriteArrayList<>();
  private Link link;
  private LinkReader reader;
  private Symptoms symptoms;
  private Optional<String> fault = Optional.empty();
  private Timer retry = Timer.NONE;
  private Timer echoWatch = Timer.NONE;
  private Runnable restoreTick;
  private Duration lastProgress = Duration.ZERO;
  private int unreported;

  /**
   * {@code recording} leaves the adapter's time stamps as they are; such a channel should not send.
   */
  public LiveChannel(
      Adapter.Opener opener, RealTimeLoop loop, BusMonitor monitor, boolean recording)
      throws BusException {
    this.opener = opener;
    this.loop = loop;
    this.monitor = monitor;
    clock = new AdapterClock(loop.epoch(), recording);
    open();
  }

  private void open() throws BusException {
    link = opener.open();
    symptoms = new Symptoms();
    restoreTick = TimerTick.refine();
    reader = new LinkReader(link, loop, new Arrivals());
    fault = Optional.empty();
  }

  @Override
  public void send(Frame frame, Runnable whenSent) {
    if (frame.isRemote() && !carriesRemoteFrames()) {
      throw new IllegalArgumentException("this adapter cannot send remote frames");
    }
    if (frame.isFd() && !carriesFdFrames()) {
      throw new IllegalArgumentException("this adapter is not open for CAN FD frames");
    }
    if (fault.isEmpty()) {
      queue.add(new Outgoing(frame, whenSent));
      if (queue.size() == 1) {
        lastProgress = loop.now();
        pump();
      }
    }
  }

  private void pump() {
    try {
      while (!queue.isEmpty() && offer(queue.element())) {
        queue.remove();
        lastProgress = loop.now();
      }
      if (queue.isEmpty()) {
        return;
      }
      if (loop.now().minus(lastProgress).compareTo(STUCK) > 0) {
        throw new BusException(
            "the adapter cannot get rid of its frames. Does any device acknowledge them? "
                + advice());
      }
      retry = loop.after(RETRY, this::pump);
    } catch (BusException e) {
      breakOff(e.getMessage());
    }
  }

  private boolean offer(Outgoing outgoing) throws BusException {
    // Its place among the received frames is taken before it leaves, or the answer could come
    // first.
    AtomicBoolean taken = new AtomicBoolean();
    Duration time = loop.now();
    LinkReader current = reader;
    boolean echoes = link.echoes();
    loop.post(
        List.of(
            () -> {
              if (taken.get()) {
                unreported--;
                if (!echoes) {
                  report(outgoing, Optional.empty(), time);
                } else if (fault.isEmpty() && reader == current) {
                  awaitEcho(new Taken(outgoing, time));
                }
              }
            }));
    taken.set(link.offer(outgoing.frame()));
    if (taken.get()) {
      unreported++;
      symptoms.sent();
    }
    return taken.get();
  }

  private void report(Outgoing outgoing, Optional<Duration> stamp, Duration time) {
    monitor.frame(clock.place(stamp, time), outgoing.frame(), true);
    outgoing.whenSent().run();
  }

  private void awaitEcho(Taken taken) {
    unacknowledged.add(taken);
    if (unacknowledged.size() == 1) {
      watchEchoes();
    }
  }

  private void watchEchoes() {
    echoWatch.cancel();
    if (!unacknowledged.isEmpty()) {
      echoWatch =
          loop.after(STUCK, () -> breakOff("no device acknowledges our frames. " + advice()));
    }
  }

  /** Counts the waiting frames as sent, up to the first that meets the condition. */
  private void reportUntil(Predicate<Taken> end) {
    while (!unacknowledged.isEmpty() && !end.test(unacknowledged.element())) {
      Taken taken = unacknowledged.remove();
      report(taken.outgoing(), Optional.empty(), taken.time());
    }
    watchEchoes();
  }

  private String advice() {
    return diagnosis()
        .filter(Diagnosis::isFault)
        .map(Diagnosis::toString)
        .orElse("Check cable, termination and bit rate");
  }

  @Override
  public Optional<Diagnosis> diagnosis() {
    return symptoms.diagnosis();
  }

  private void breakOff(String cause) {
    if (fault.isEmpty()) {
      fault = Optional.of(cause);
      queue.clear();
      unacknowledged.clear();
      retry.cancel();
      echoWatch.cancel();
      reader.stop();
      restoreTick.run();
    }
  }

  @Override
  public boolean isIdle() {
    return queue.isEmpty()
        && unacknowledged.isEmpty()
        && unreported == 0
        && fault.isEmpty()
        && !link.holdsFrame();
  }

  @Override
  public void listen(Consumer<Frame> receiver) {
    receivers.add(receiver);
  }

  @Override
  public boolean carriesRemoteFrames() {
    return link.carriesRemoteFrames();
  }

  @Override
  public boolean carriesFdFrames() {
    return link.carriesFdFrames();
  }

  @Override
  public Optional<String> fault() {
    return fault;
  }

  @Override
  public void reconnect() {
    if (fault.isPresent()) {
      try {
        open();
        monitor.incident(clock.between(loop.now()), new Incident.Notice("connected again"));
      } catch (BusException e) {
        fault = Optional.of(e.getMessage());
      }
    }
  }

  @Override
  public void close() {
    breakOff("the connection is closed");
  }

  private final class Arrivals implements LinkReader.Recipient {
    @Override
    public void frame(Frame frame, Optional<Duration> stamp, Duration arrival) {
      symptoms.received();
      // Its sender also acknowledges, and some drivers hand over an answer before the echo.
      reportUntil(taken -> false);
      monitor.frame(clock.place(stamp, arrival), frame, false);
      receivers.forEach(receiver -> receiver.accept(frame));
    }

    @Override
    public void echo(Frame frame, Optional<Duration> stamp, Duration arrival) {
      symptoms.confirmed();
      Predicate<Taken> echoed =
          taken -> taken.outgoing().frame().withoutErrorState().equals(frame.withoutErrorState());
      if (unacknowledged.stream().anyMatch(echoed)) {
        // Frames leave in order, so the echoes of earlier ones were only lost.
        reportUntil(echoed);
        if (!unacknowledged.isEmpty()) {
          Outgoing outgoing = unacknowledged.remove().outgoing();
          watchEchoes();
          report(outgoing, stamp, arrival);
        }
      }
    }

    @Override
    public void incident(Incident incident, Optional<Duration> stamp, Duration arrival) {
      monitor.incident(
          stamp.isPresent() ? clock.place(stamp, arrival) : clock.between(arrival), incident);
      if (incident instanceof Incident.ErrorFrame error) {
        symptoms.add(error);
        if (error.isBusOff()) {
          breakOff(
              ("the adapter went bus-off. " + advice() + ". " + link.busOffRemedy())
                  .strip()
                  .replaceAll("\\.$", ""));
        }
      }
    }

    @Override
    public void broken(String cause) {
      breakOff(cause);
    }
  }
}
