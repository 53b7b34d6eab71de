package org.canbench.transport.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/**
 * Finds the bit rate of a bus by listening at one rate after another. Nothing is sent or
 * acknowledged. A frame whose CRC is right proves a rate.
 */
public final class BitRateSearch {
  /** In kbit/s, the most common first. */
  private static final List<Integer> RATES = List.of(500, 250, 125, 1000, 800, 100, 50, 20, 10);

  private static final List<Integer> FD_RATES = List.of(500, 1000, 250);
  private static final List<Integer> DATA_RATES = List.of(2000, 5000, 4000, 1000, 8000);

  /** An adapter may still hold frames from before it was set to this rate. */
  private static final long STALE = Duration.ofMillis(50).toNanos();

  /** Enough for a heartbeat of one second. */
  private static final long GLANCE = Duration.ofMillis(1200).toNanos();

  private static final long PATIENCE = Duration.ofSeconds(11).toNanos();
  private static final int PROOF = 2;
  private static final int HOPELESS_ERRORS = 50;

  /** The bus that is searched, and whoever waits for the result. */
  public interface Subject {
    /**
     * Opens it listen-only. Throws an IllegalArgumentException for settings that the adapter does
     * not have.
     */
    Link listen(BusSettings settings) throws BusException;

    boolean isCancelled();

    default long nanoTime() {
      return System.nanoTime();
    }
  }

  /** What was heard with one setting. */
  private static final class Trial implements Link.Sink {
    private final BusSettings settings;
    private int frames;
    private int fdFrames;
    private int fastFrames;
    private int errors;
    private final List<String> notices = new ArrayList<>();

    Trial(BusSettings settings) {
      this.settings = settings;
    }

    @Override
    public void frame(Frame frame, Optional<Duration> stamp) {
      frames++;
      fdFrames += frame.isFd() ? 1 : 0;
      fastFrames += frame.switchesBitRate() ? 1 : 0;
    }

    @Override
    public void echo(Frame frame, Optional<Duration> stamp) {}

    @Override
    public void incident(Incident incident, Optional<Duration> stamp) {
      errors += incident instanceof Incident.ErrorFrame error && error.isOnTheWire() ? 1 : 0;
      if (incident instanceof Incident.Notice notice) {
        notices.add(notice.text());
      }
    }

    /** Drops what was counted, but not what the adapter has said about itself. */
    void restart() {
      frames = 0;
      fdFrames = 0;
      fastFrames = 0;
      errors = 0;
    }

    boolean provesRate() {
      return frames >= PROOF;
    }

    /** One error that does not come again is a stray one. */
    boolean isClean() {
      return provesRate() && errors <= 1;
    }

    /**
     * Whether listening longer can settle something. A single error may be a rare CAN FD frame,
     * which an adapter with these settings would destroy once it is allowed to send.
     */
    boolean isInDoubt(boolean needsFastFrame) {
      return frames == 1 || isClean() && (errors == 1 || needsFastFrame && fastFrames == 0);
    }
  }

  private final Subject subject;
  private final OptionalInt dataBitRate;
  private final List<Trial> trials = new ArrayList<>();

  private BitRateSearch(Subject subject, OptionalInt dataBitRate) {
    this.subject = subject;
    this.dataBitRate = dataBitRate;
  }

  /**
   * Throws unless a setting reads the bus without errors.
   *
   * @param dataBitRate if the user knows it. If not, it is searched where frames or errors hint at
   *     CAN FD
   */
  public static BusSettings find(Subject subject, OptionalInt dataBitRate) throws BusException {
    return new BitRateSearch(subject, dataBitRate).run();
  }

  private BusSettings run() throws BusException {
    Optional<Trial> glanced = firstHeard(RATES.stream().flatMap(this::settingsAt).toList(), GLANCE);
    boolean hasErrors = trials.stream().anyMatch(trial -> trial.errors > 0);
    // Where there is traffic, it may be rare, and lie at a rate that has shown no error.
    Optional<Trial> heard =
        glanced.isPresent() || !hasErrors
            ? glanced
            : firstHeard(
                trials.stream()
                    .filter(trial -> trial.errors == 0)
                    .map(trial -> trial.settings)
                    .toList(),
                PATIENCE / 2);
    if (heard
        .filter(trial -> trial.isClean() && (trial.settings.isFd() || trial.fdFrames == 0))
        .isPresent()) {
      return heard.get().settings;
    }
    if (dataBitRate.isEmpty() && (heard.isPresent() || hasErrors)) {
      for (int rate :
          heard
              .map(trial -> List.of(trial.settings.bitRate().getAsInt() / 1000))
              .orElse(FD_RATES)) {
        for (int dataRate : DATA_RATES) {
          BusSettings settings = BusSettings.fd(1000 * rate, 1000 * dataRate);
          Optional<Trial> clean = tryOut(settings, GLANCE, true).filter(Trial::isClean);
          if (clean.filter(trial -> trial.fastFrames > 0).isPresent()) {
            return settings;
          } else if (clean.isPresent()) {
            // No frame switches its bit rate, so every other data bit rate would read the same.
            throw new BusException(
                explain(clean.filter(trial -> trial.fdFrames > 0).or(() -> heard), hasErrors));
          }
        }
      }
    }
    throw new BusException(explain(heard, hasErrors));
  }

  private Stream<BusSettings> settingsAt(int kilobits) {
    int rate = 1000 * kilobits;
    return dataBitRate.isEmpty()
        ? Stream.of(BusSettings.classic(rate))
        : dataBitRate.stream()
            .filter(data -> data >= rate)
            .mapToObj(data -> BusSettings.fd(rate, data));
  }

  private Optional<Trial> firstHeard(List<BusSettings> candidates, long time) throws BusException {
    for (BusSettings settings : candidates) {
      Optional<Trial> trial = tryOut(settings, time, false).filter(Trial::provesRate);
      if (trial.isPresent()) {
        return trial;
      }
    }
    return Optional.empty();
  }

  /** Empty if the adapter does not have these settings. */
  private Optional<Trial> tryOut(BusSettings settings, long time, boolean needsFastFrame)
      throws BusException {
    Link link;
    try {
      link = subject.listen(settings);
    } catch (BusException | IllegalArgumentException e) {
      // Every adapter has the first rate, so its refusal is about something else.
      if (trials.isEmpty()) {
        throw e;
      }
      return Optional.empty();
    }
    try (link) {
      long start = subject.nanoTime();
      Trial trial = new Trial(settings);
      do {
        read(link, trial);
      } while (subject.nanoTime() - start < STALE);
      trial.restart();
      while (subject.nanoTime() - start < (trial.isInDoubt(needsFastFrame) ? PATIENCE : time)
          && trial.errors < HOPELESS_ERRORS) {
        read(link, trial);
      }
      trials.add(trial);
      return Optional.of(trial);
    }
  }

  private void read(Link link, Trial trial) throws BusException {
    if (subject.isCancelled()) {
      throw new BusException("the search for the bit rate was stopped");
    }
    link.read(trial);
  }

  private String explain(Optional<Trial> heard, boolean hasErrors) {
    if (heard.isPresent()) {
      return "frames arrive at "
          + BusSettings.classic(heard.get().settings.bitRate().getAsInt())
          + (heard.get().errors > 1
              ? ", but with errors. The termination may be missing, or the bus may carry"
              : ", and the bus carries")
          + " CAN FD at a data bit rate that was not found. Nothing was sent. To go on, give the"
          + " rates yourself";
    }
    String tried =
        trials.stream()
            .map(trial -> trial.settings.bitRate().getAsInt() / 1000)
            .distinct()
            .sorted()
            .map(String::valueOf)
            .collect(Collectors.joining(", ", "", " kbit/s"));
    return (hasErrors
            ? "something is sending, but no frame can be read at "
                + tried
                + ". The bus may have another rate, lack its termination, or have CAN high and CAN"
                + " low swapped"
            : "nothing is heard at "
                + tried
                + ". Listening finds the rate only while a device sends: check power and cable, or"
                + " give the bit rate yourself")
        + trials.stream()
            .flatMap(trial -> trial.notices.stream())
            .distinct()
            .map(notice -> ". Note that " + notice)
            .collect(Collectors.joining())
        + ". Nothing was sent";
  }
}
