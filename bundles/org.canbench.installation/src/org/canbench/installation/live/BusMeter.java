package org.canbench.installation.live;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.canbench.device.Bus;
import org.canbench.transport.ErrorState;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.IncidentTally;
import org.canbench.transport.WireFormat;

/** Measures the load of one bus, and keeps what its adapter says of errors. */
public final class BusMeter {
  private static final Duration WINDOW = Duration.ofSeconds(1);

  private final Bus bus;
  private final IncidentTally tally = new IncidentTally();
  private Duration windowStart = Duration.ZERO;
  private long busyNanos;
  private long frames;
  private double percent;
  private double framesPerSecond;
  private Optional<ErrorState> state = Optional.empty();
  private Duration stateTime = Duration.ZERO;
  private Duration now = Duration.ZERO;

  public BusMeter(Bus bus) {
    this.bus = bus;
  }

  public synchronized void add(Frame frame) {
    if (bus.settings().nominal().isPresent()) {
      busyNanos += WireFormat.nanos(frame, bus.settings());
    }
    frames++;
  }

  public synchronized void add(Incident incident) {
    tally.add(incident);
    if (incident instanceof Incident.ErrorFrame error && error.state().isPresent()) {
      state = error.state();
      stateTime = now;
    }
  }

  /** To be called several times a second. */
  public synchronized void advanceTo(Duration time) {
    now = time;
    Duration span = now.minus(windowStart);
    if (span.compareTo(WINDOW) >= 0) {
      percent = busyNanos * 100.0 / span.toNanos();
      framesPerSecond = frames * 1e9 / span.toNanos();
      busyNanos = 0;
      frames = 0;
      windowStart = now;
    }
  }

  /** An adapter that has been opened again starts with fresh counters. */
  synchronized void forgetState() {
    state = Optional.empty();
  }

  /** The state, if the adapter's last word on it was not good. */
  public synchronized Optional<ErrorState> trouble() {
    return state.filter(known -> known != ErrorState.ACTIVE);
  }

  /** Of the last full second. Zero where the bit rate is not known. */
  public synchronized double percent() {
    return percent;
  }

  /** Not every adapter reports a recovery, so a state is given with its age. */
  @Override
  public synchronized String toString() {
    return bus.name()
        + ": "
        + (bus.bitsPerSecond() == 0 ? "" : String.format(Locale.ROOT, "load %.1f %%, ", percent()))
        + String.format(Locale.ROOT, "%,.0f frames/s, ", framesPerSecond)
        + state.map(known -> known + " " + now.minus(stateTime).toSeconds() + " s ago, ").orElse("")
        + (tally.isEmpty() ? "no errors reported" : tally);
  }
}
