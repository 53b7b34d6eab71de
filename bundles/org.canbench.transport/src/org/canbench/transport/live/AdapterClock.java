package org.canbench.transport.live;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Puts an adapter's time stamps onto the clock of a loop, keeping their intervals. */
final class AdapterClock {
  /** Later stamps count from 1970; no adapter has been running for thirty years. */
  private static final Duration CALENDAR = Duration.ofDays(30 * 365);

  private static final Duration RESTART = Duration.ofSeconds(1);

  private final Duration epoch;
  private final boolean recording;
  private Duration offset;
  private Duration last = Duration.ZERO;

  /**
   * In a recording the adapter's clock is the only one, and the loop counts from 1970. Otherwise
   * its stamps must fit between our own frames.
   */
  AdapterClock(Instant epoch, boolean recording) {
    this.epoch = Duration.between(Instant.EPOCH, epoch);
    this.recording = recording;
  }

  Duration place(Optional<Duration> stamp, Duration arrival) {
    last =
        stamp
            .map(given -> convert(given, arrival))
            .orElse(recording ? arrival : later(last, arrival));
    return last;
  }

  /** The time for something that has no stamp and lies between frames. */
  Duration between(Duration arrival) {
    return recording && offset != null ? last : place(Optional.empty(), arrival);
  }

  private Duration convert(Duration stamp, Duration arrival) {
    if (stamp.compareTo(CALENDAR) > 0 && (offset == null || recording)) {
      offset = recording ? Duration.ZERO : epoch.negated();
    } else if (offset == null || stamp.plus(offset).plus(RESTART).compareTo(last) < 0) {
      offset = later(last, arrival).minus(stamp);
    }
    Duration time = stamp.plus(offset);
    if (!recording) {
      time = later(last, time.compareTo(arrival) > 0 ? arrival : time);
      offset = time.minus(stamp);
    }
    return time;
  }

  private static Duration later(Duration one, Duration other) {
    return one.compareTo(other) > 0 ? one : other;
  }
}
