package org.canbench.transport.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.live.LoopbackEnd.Arrival;

/** Checks two adapters against each other, on a bus that has nothing else on it. */
public final class LoopbackCheck {
  /** Longer than a channel takes to give up, so that its own words name a broken bus. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** Enough to keep a bus full, and fewer than the smallest adapter can queue. */
  private static final int IN_FLIGHT = 16;

  /** More than an adapter confirms before they have left. */
  private static final int UNANSWERED_FRAMES = 12;

  /**
   * One adapter.
   *
   * @param listener opens it listen-only, if its driver can
   * @param dropsUnsentFrames whether closing empties its queue, so that it can be left unanswered
   */
  public record Candidate(
      String name,
      Adapter.Opener opener,
      Optional<Adapter.Opener> listener,
      boolean dropsUnsentFrames) {}

  public enum Outcome {
    PASSED,
    FAILED,
    SKIPPED
  }

  public record Step(String title, Outcome outcome, String detail) {}

  public interface Observer {
    void step(Step step);

    void notice(String text);

    boolean isCancelled();
  }

  /** A frame, and the computer's time before it left. */
  private record Departure(Frame frame, Duration time) {}

  private record Passage(Departure departure, Arrival arrival) {}

  /** The frames that came through, and what went wrong with the next. */
  private record Transfer(
      int count, Passage first, Passage last, boolean stampsRise, Optional<String> mishap) {}

  private final RealTimeLoop loop = new RealTimeLoop(Duration.ZERO);
  private final Observer observer;
  private final Duration duration;
  private final boolean fd;
  private boolean failed;

  /** {@code duration} is that of the two streams of frames together. */
  public LoopbackCheck(boolean fd, Duration duration, Observer observer) {
    this.fd = fd;
    this.duration = duration;
    this.observer = observer;
  }

  /** Ends at the first step that fails, and returns whether none did. */
  public boolean run(Candidate one, Candidate other) throws BusException {
    try (LoopbackEnd first = open(one.name(), one.opener());
        LoopbackEnd second = open(other.name(), other.opener())) {
      requireQuiet(first, second);
      checkKinds(first, second);
      checkKinds(second, first);
      checkStream(first, second);
      checkStream(second, first);
      checkIncidents(first);
      checkIncidents(second);
    }
    checkListening(one, other);
    checkListening(other, one);
    return !failed;
  }

  private LoopbackEnd open(String name, Adapter.Opener opener) throws BusException {
    try {
      return new LoopbackEnd(name, opener, loop, observer::notice);
    } catch (BusException e) {
      throw new BusException(name + ": " + e.getMessage());
    }
  }

  private boolean isOver() {
    return failed || observer.isCancelled();
  }

  private void tell(String title, Outcome outcome, String detail) {
    if (!isOver()) {
      failed = outcome == Outcome.FAILED;
      observer.step(new Step(title, outcome, detail));
    }
  }

  private void await(BooleanSupplier condition, Duration limit, LoopbackEnd one, LoopbackEnd other)
      throws BusException {
    loop.runUntil(
        () ->
            condition.getAsBoolean()
                || observer.isCancelled()
                || one.channel.fault().isPresent()
                || other.channel.fault().isPresent(),
        limit);
    one.requireWorking();
    other.requireWorking();
  }

  /** Long enough for a heartbeat, unless the user is in a hurry. */
  private Duration listeningTime() {
    Duration tenth = duration.dividedBy(10);
    return tenth.compareTo(PATIENCE) < 0 ? tenth : PATIENCE;
  }

  private void requireQuiet(LoopbackEnd one, LoopbackEnd other) throws BusException {
    BooleanSupplier heard =
        () ->
            List.of(one, other).stream()
                .anyMatch(end -> !end.arrivals.isEmpty() || !end.tally.isEmpty());
    await(heard, listeningTime(), one, other);
    for (LoopbackEnd end : List.of(one, other)) {
      if (!end.arrivals.isEmpty() || !end.tally.isEmpty()) {
        throw new BusException(
            end.name
                + " hears "
                + (end.arrivals.isEmpty() ? end.tally : end.arrivals.element().frame())
                + ", so nothing was sent. Connect the two adapters only to each other");
      }
    }
  }

  private void checkKinds(LoopbackEnd from, LoopbackEnd to) throws BusException {
    boolean remote = from.channel.carriesRemoteFrames() && to.channel.carriesRemoteFrames();
    List<Frame> frames = LoopbackFrames.everyKind(remote, fd);
    Transfer transfer = transfer(from, to, frames::get, sent -> sent < frames.size(), 1);
    judge(
        "Every kind of frame from " + from.name + " to " + to.name,
        transfer.mishap(),
        transfer.count() + " frames" + (remote ? "" : ", without remote frames"));
  }

  private void checkStream(LoopbackEnd from, LoopbackEnd to) throws BusException {
    Duration start = loop.now();
    Duration end = start.plus(duration.dividedBy(2));
    Transfer transfer =
        transfer(
            from,
            to,
            number -> LoopbackFrames.numbered(number, fd),
            sent -> sent < IN_FLIGHT || loop.now().compareTo(end) < 0,
            IN_FLIGHT);
    judge(
        "A stream from " + from.name + " to " + to.name,
        transfer.mishap(),
        String.format(
            Locale.ROOT,
            "%,d frames in order, %,.0f a second",
            transfer.count(),
            transfer.count() / seconds(start, loop.now())));
    if (!isOver()) {
      checkStamps(to, transfer);
    }
  }

  private void judge(String title, Optional<String> mishap, String success) {
    tell(title, mishap.isEmpty() ? Outcome.PASSED : Outcome.FAILED, mishap.orElse(success));
  }

  private Transfer transfer(
      LoopbackEnd from, LoopbackEnd to, IntFunction<Frame> frames, IntPredicate more, int inFlight)
      throws BusException {
    Queue<Departure> expected = new ArrayDeque<>();
    Passage first = null;
    Passage last = null;
    boolean stampsRise = true;
    Optional<String> mishap = Optional.empty();
    int count = 0;
    while (!isOver() && mishap.isEmpty()) {
      while (expected.size() < inFlight && more.test(count + expected.size())) {
        Frame frame = frames.apply(count + expected.size());
        expected.add(new Departure(frame, loop.now()));
        from.channel.send(frame);
      }
      if (expected.isEmpty()) {
        break;
      }
      await(() -> !to.arrivals.isEmpty() || !from.arrivals.isEmpty(), PATIENCE, from, to);
      mishap = mishapOf(expected.element().frame(), from, to);
      if (mishap.isEmpty()) {
        Passage passage = new Passage(expected.remove(), to.arrivals.remove());
        stampsRise &=
            last == null || last.arrival().stamp().compareTo(passage.arrival().stamp()) <= 0;
        first = first == null ? passage : first;
        last = passage;
        count++;
      }
    }
    return new Transfer(count, first, last, stampsRise, mishap);
  }

  private static Optional<String> mishapOf(Frame sent, LoopbackEnd from, LoopbackEnd to) {
    String incidents = to.tally.isEmpty() ? "" : " (" + to.tally + ")";
    if (!from.arrivals.isEmpty()) {
      return Optional.of(
          from.name
              + " received "
              + from.arrivals.element().frame()
              + " while only it was sending");
    }
    if (to.arrivals.isEmpty()) {
      return Optional.of(
          sent + " did not arrive" + incidents + ". Check cable, termination and bit rate");
    }
    Frame came = to.arrivals.element().frame();
    return came.withoutErrorState().equals(sent)
        ? Optional.empty()
        : Optional.of(sent + " was due, and " + came + " arrived" + incidents);
  }

  /**
   * Each frame was on the wire between leaving us and coming back, however slow the computer is.
   */
  private void checkStamps(LoopbackEnd end, Transfer transfer) {
    Passage first = transfer.first();
    Passage last = transfer.last();
    double stamped = seconds(first.arrival().stamp(), last.arrival().stamp());
    double least = seconds(first.arrival().seen(), last.departure().time());
    double most = seconds(first.departure().time(), last.arrival().seen());
    // Cheap adapters have an oscillator that USB trims to about 0.25 %.
    double slack = 0.002 + 0.005 * most;
    String figures =
        String.format(Locale.ROOT, "%.3f s in %.3f s of the computer's clock", stamped, most);
    tell(
        "Time stamps of " + end.name,
        transfer.stampsRise() && stamped >= least - slack && stamped <= most + slack
            ? Outcome.PASSED
            : Outcome.FAILED,
        transfer.stampsRise() ? figures : "they go backwards");
  }

  private static double seconds(Duration from, Duration to) {
    return to.minus(from).toNanos() / 1e9;
  }

  private void checkIncidents(LoopbackEnd end) {
    judge(
        "Errors and losses of " + end.name,
        end.tally.isEmpty() ? Optional.empty() : Optional.of(end.tally.toString()),
        "none");
  }

  /** An adapter that only listens leaves the other's frames without an acknowledgement. */
  private void checkListening(Candidate sender, Candidate listener) throws BusException {
    String title = "Listen-only of " + listener.name();
    String untold = sender.name() + " cannot tell whether its frames are acknowledged";
    if (isOver() || listener.listener().isEmpty() || !sender.dropsUnsentFrames()) {
      tell(title, Outcome.SKIPPED, listener.listener().isEmpty() ? "it has no such mode" : untold);
      return;
    }
    LoopbackEnd silent;
    try {
      silent = new LoopbackEnd(listener.name(), listener.listener().get(), loop, observer::notice);
    } catch (BusException e) {
      tell(title, Outcome.SKIPPED, e.getMessage());
      return;
    }
    try (silent;
        LoopbackEnd from = open(sender.name(), sender.opener())) {
      if (!from.confirms()) {
        tell(title, Outcome.SKIPPED, untold);
        return;
      }
      for (int number = 0; number < UNANSWERED_FRAMES; number++) {
        from.channel.send(LoopbackFrames.numbered(number, false));
      }
      // Without an acknowledgement most adapters report errors at once, which saves waiting.
      await(
          () -> from.channel.isIdle() || !from.tally.isEmpty(),
          Duration.ofSeconds(1),
          from,
          silent);
      // At 10 kbit/s the frames would take 0.16 s.
      await(from.channel::isIdle, Duration.ofMillis(200), from, silent);
      judge(
          title,
          from.channel.isIdle()
              ? Optional.of("frames were acknowledged, by it or by a third device")
              : Optional.empty(),
          "it acknowledges nothing");
    }
  }
}
