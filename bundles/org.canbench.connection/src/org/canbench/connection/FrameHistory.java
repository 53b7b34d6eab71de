package org.canbench.connection;

import java.time.Duration;
import java.util.Optional;

/** The newest frame of one kind, and how long it stays fresh. */
public final class FrameHistory {
  /** How long a frame without a known period stays fresh, and how long one is waited for. */
  public static final Duration DEFAULT_LIFE = Duration.ofSeconds(15);

  private static final int PERIODS_OF_LIFE = 3;

  private Optional<Duration> declared;
  private final Optional<Duration> eventTimer;
  private final Pace pace = new Pace();
  private Optional<Duration> arrival = Optional.empty();
  private Optional<byte[]> data = Optional.empty();

  private Optional<Duration> prompt = Optional.empty();

  /** {@code eventTimer} is that of the TPDO which carries the frame, by the node's files. */
  FrameHistory(Optional<Duration> declared, Optional<Duration> eventTimer) {
    this.declared = declared;
    this.eventTimer = eventTimer;
  }

  /** For a frame whose period follows from settings that may change. */
  void declare(Optional<Duration> period) {
    declared = period;
  }

  void add(byte[] bytes, Duration time) {
    pace.add(time, prompt);
    prompt = Optional.empty();
    arrival = Optional.of(time);
    data = Optional.of(bytes);
  }

  /** The next frame may be an answer to us, and so says nothing of the device's own pace. */
  void prompt(Duration time) {
    prompt = Optional.of(time);
  }

  /** What came before a command must not be taken for its result. */
  void invalidate(Duration time) {
    prompt(time);
    data = Optional.empty();
  }

  /** After a restart or a change of NMT state, the device may keep another pace. */
  void forgetPace() {
    pace.forget();
  }

  /** The declared period, or else the one at which the frame has been coming. */
  public Optional<Duration> period() {
    return declared.or(pace::period);
  }

  public Duration life() {
    return period()
        .or(() -> eventTimer)
        .map(period -> period.multipliedBy(PERIODS_OF_LIFE))
        .orElse(DEFAULT_LIFE);
  }

  /** Empty if none has come since the last command, or it is stale. */
  public Optional<byte[]> fresh(Duration now) {
    return staleAge(now).isEmpty() ? data : Optional.empty();
  }

  /** For a caller that has just found it fresh. */
  public byte[] newest() {
    return data.orElseThrow();
  }

  /** The age of the newest frame, if only its age keeps it from counting. */
  public Optional<Duration> staleAge(Duration now) {
    return arrival
        .filter(any -> data.isPresent())
        .map(now::minus)
        .filter(age -> age.compareTo(life()) >= 0);
  }

  /**
   * Whether anything that the device may act on, even a SYNC, has gone out since its last frame.
   */
  public boolean isPrompted() {
    return prompt.isPresent();
  }

  /** When the newest frame came, whether or not it still counts. */
  public Optional<Duration> arrival() {
    return arrival;
  }
}
