package org.canbench.transport.adapters;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.ErrorState;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.Link;

/**
 * What the links through a vendor's library share: reading in batches, echoes, the state of the
 * bus, sharing a channel, and closing. A subclass only speaks to its library.
 */
abstract class VendorLink implements Link {
  static final String CANNOT_LISTEN = "this channel cannot listen only";
  static final String CANNOT_OPEN =
      "the channel cannot be opened; 'canbench adapters' lists the free ones";
  static final String GONE = "the adapter was unplugged or has failed";

  /** For an error frame of which the driver tells no more. */
  static final Incident.ErrorFrame SOME_ERROR =
      new Incident.ErrorFrame(Incident.ErrorFrame.BUS_ERROR, 0);

  private static final int WAIT_MILLIS = 50;
  private static final int BATCH = 256;
  private static final long WATCH_NANOS = Duration.ofMillis(100).toNanos();
  private static final long LINGER_NANOS = Duration.ofMillis(50).toNanos();

  record Request(VendorChannel channel, BusSettings settings, boolean listenOnly) {}

  /** What a driver says about who sent a frame. */
  enum Sender {
    THIS_CHANNEL,
    OTHER,
    UNTOLD
  }

  final VendorChannel channel;
  final BusSettings settings;
  final boolean listenOnly;

  private final OwnFrames own = new OwnFrames();
  private final List<Incident> notices = new ArrayList<>();
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private Optional<Sink> sink = Optional.empty();
  private ErrorState state = ErrorState.ACTIVE;
  private long nextWatch = System.nanoTime();
  private long lastWrite = System.nanoTime() - LINGER_NANOS;
  private boolean shared;
  private volatile boolean closed;

  VendorLink(Request request) {
    channel = request.channel();
    settings = request.settings();
    listenOnly = request.listenOnly();
  }

  /** Goes on the bus, and names to {@link #onClose} how to undo each step. */
  abstract void start() throws BusException;

  /** Never waits. Returns false if the driver has no room now. */
  abstract boolean write(Frame frame) throws BusException;

  /**
   * Passes on one event of the driver's queue, and returns whether there was one.
   *
   * @param millis how long to block for it
   */
  abstract boolean take(int millis) throws BusException;

  /** Asks for what the driver does not tell by itself. Called ten times a second. */
  void watch() throws BusException {}

  /** What the channel runs at now, if the driver tells. */
  abstract Optional<ChannelRates> rates() throws BusException;

  final void open() throws BusException {
    boolean started = false;
    try {
      start();
      started = true;
    } catch (IllegalArgumentException e) {
      // Some limits of the bit timing are known only once the device is open.
      throw new BusException(e.getMessage());
    } finally {
      if (!started) {
        close();
      }
    }
    if (channel.has(VendorChannel.Feature.VIRTUAL)) {
      notice("this is a virtual channel of the driver; no real bus is connected to it");
    }
  }

  /** They run in reverse order. */
  final void onClose(Runnable closer) {
    closers.push(closer);
  }

  final void notice(String text) {
    notices.add(new Incident.Notice(text));
  }

  /** Another program has set the channel up. Refuses unless that suits us. */
  final void share() throws BusException {
    if (listenOnly) {
      throw new BusException(
          CANNOT_LISTEN + " while another program has it open; close that program");
    }
    shared = true;
    requireOurRates();
    notice(
        "another program has set this channel up"
            + (rates().isEmpty()
                ? ", and the driver does not tell at which bit rate"
                : " at the same bit rate; its sample points apply"));
  }

  /** For a channel that is running although no program holds the right to set it up. */
  final void noteChangeOfRate() throws BusException {
    rates()
        .filter(rates -> !rates.match(settings))
        .ifPresent(
            rates ->
                notice(
                    "the channel was running at "
                        + rates
                        + ", perhaps for another program; now it has "
                        + settings));
  }

  final void requireOurRates() throws BusException {
    Optional<ChannelRates> other = rates().filter(rates -> !rates.match(settings));
    if (other.isPresent()) {
      throw new BusException(
          (shared ? "another program runs this channel at " : "the driver keeps this channel at ")
              + other.get()
              + ", not at "
              + settings
              + (shared ? ". Close that program, or give its bit rate" : ""));
    }
  }

  @Override
  public boolean echoes() {
    return true;
  }

  /** Whether a frame has left by the time that its echo comes. */
  boolean echoesAfterSending() {
    return echoes();
  }

  @Override
  public final boolean carriesFdFrames() {
    return settings.isFd();
  }

  @Override
  public final boolean offer(Frame frame) throws BusException {
    if (listenOnly) {
      throw new BusException("nothing can be sent, since the adapter was opened listen-only");
    }
    if (closed) {
      throw new BusException("the connection is closed");
    }
    lastWrite = System.nanoTime();
    if (!echoes()) {
      return write(frame);
    }
    own.add(frame);
    boolean taken = false;
    try {
      taken = write(frame);
    } finally {
      if (!taken) {
        own.takeBackNewest();
      }
    }
    return taken;
  }

  @Override
  public final synchronized void read(Sink target) throws BusException {
    if (closed) {
      throw new BusException("the connection is closed");
    }
    sink = Optional.of(target);
    notices.forEach(target::incident);
    int millis = notices.isEmpty() ? WAIT_MILLIS : 0;
    notices.clear();
    int count = 0;
    while (count < BATCH && take(count == 0 ? millis : 0)) {
      count++;
    }
    if (System.nanoTime() - nextWatch >= 0) {
      nextWatch = System.nanoTime() + WATCH_NANOS;
      watch();
      if (shared) {
        requireOurRates();
      }
    }
  }

  final void deliver(Frame frame, Sender sender, Optional<Duration> stamp) {
    if (sender != Sender.OTHER && own.claim(frame, sender == Sender.THIS_CHANNEL)) {
      sink.ifPresent(target -> target.echo(frame, stamp));
    } else {
      sink.ifPresent(target -> target.frame(frame, stamp));
    }
  }

  final void report(Incident incident, Optional<Duration> stamp) {
    sink.ifPresent(target -> target.incident(incident, stamp));
  }

  /** None of these drivers counts what it loses. */
  final void reportLoss() {
    own.noteLoss();
    report(Incident.Loss.SOME, Optional.empty());
  }

  /** The worst state whose bits are set in a driver's status. */
  static ErrorState stateOf(int status, int busOff, int passive, int warning) {
    if ((status & busOff) != 0) {
      return ErrorState.BUS_OFF;
    }
    if ((status & passive) != 0) {
      return ErrorState.PASSIVE;
    }
    return (status & warning) != 0 ? ErrorState.WARNING : ErrorState.ACTIVE;
  }

  /** Only a change is passed on. */
  final void reportState(ErrorState now) {
    if (now != state) {
      state = now;
      report(
          switch (now) {
            case ACTIVE -> Incident.ErrorFrame.ACTIVE;
            case WARNING -> Incident.ErrorFrame.WARNING;
            case PASSIVE -> Incident.ErrorFrame.PASSIVE;
            case BUS_OFF -> new Incident.ErrorFrame(Incident.ErrorFrame.BUS_OFF, 0);
          },
          Optional.empty());
    }
  }

  final boolean hasUnsentFrames() {
    return !own.isEmpty();
  }

  /**
   * Waits for a read that is under way: a thread that was interrupted gets here before the reader
   * has stopped, and a driver does not survive losing a handle in mid-call.
   */
  @Override
  public final synchronized void close() {
    if (!closed) {
      closed = true;
      sink = Optional.empty();
      boolean interrupted = Thread.interrupted();
      try {
        linger();
      } finally {
        closers.forEach(Runnable::run);
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }

  /** Going off the bus empties the driver's queue, so the last frames get a moment to leave. */
  private void linger() {
    boolean told = echoesAfterSending();
    long end = (told ? System.nanoTime() : lastWrite) + LINGER_NANOS;
    try {
      while (System.nanoTime() - end < 0 && (!told || hasUnsentFrames())) {
        if (told) {
          take(5);
        } else {
          LockSupport.parkNanos(end - System.nanoTime());
        }
      }
    } catch (BusException e) {
      // An adapter that has failed sends nothing more.
    }
  }
}
