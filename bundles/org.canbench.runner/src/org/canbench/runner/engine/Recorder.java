package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.device.value.Curve;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Recording;
import org.canbench.lang.ast.Track;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;

/** Carries out a {@code record} statement: by the frames that come, or by polling. */
final class Recorder {
  private static final Value GAP = new Value.Invalid("no frame came");

  /** One curve in the making. */
  private final class Take {
    private final Track track;
    private final Samples samples;
    private final FrameTap tap = new FrameTap();
    private Optional<Duration> firstGap = Optional.empty();

    Take(Track track) {
      this.track = track;
      samples = new Samples(((Type.OfQuantity) Types.of(track).element()).unit());
    }

    /** The value belongs to some moment of the read, and the middle is the nearest to all. */
    void poll(Execution task) {
      Duration before = task.pacer().now();
      Value value = activation.in(task).evaluateFresh(track.getSource());
      samples.add(before.plus(task.pacer().now()).dividedBy(2), value);
    }

    void listen() {
      Value first = execution.tapping(tap, () -> activation.evaluateFresh(track.getSource()));
      samples.add(execution.pacer().now(), first);
      Execution listener = execution.beside(execution.stack());
      tap.listen(Syntax.textOf(track.getSource()), () -> sample(listener));
    }

    private void sample(Execution listener) {
      Duration time = execution.pacer().loop().eventTime();
      try {
        noteGap(time);
        samples.add(
            time,
            NotKnownException.attempt(
                    () ->
                        listener.tapping(
                            tap,
                            () -> activation.in(listener).evaluator().evaluate(track.getSource())))
                .orElse(GAP));
      } catch (ValueException e) {
        tap.stop();
        execution.pacer().fail(TestEnded.of(e).causedBy(TestEnded.Cause.OTHER));
      }
    }

    /** Anything may have happened in a gap, so no check may pass across it. */
    void noteGap(Duration time) {
      if (time.minus(samples.last()).compareTo(tap.life()) >= 0 || tap.isInDoubt(time)) {
        firstGap = firstGap.or(() -> Optional.of(samples.last()));
        samples.add(time, GAP);
      }
    }
  }

  private final Execution execution;
  private final Activation activation;
  private final Recording recording;
  private final List<Take> takes = new ArrayList<>();

  Recorder(Execution execution, Activation activation, Recording recording) {
    this.execution = execution;
    this.activation = activation;
    this.recording = recording;
    recording.getTracks().forEach(track -> takes.add(new Take(track)));
  }

  /** Each curve has a sample from before the work. It is plotted even if the work fails. */
  void record(Runnable work) {
    int older = execution.activities().count();
    Optional<Duration> zero = Optional.empty();
    try {
      start();
      zero = Optional.of(execution.pacer().now());
      work.run();
      execution.activities().finish(older);
      end(zero.get());
    } finally {
      takes.forEach(take -> take.tap.stop());
      execution.activities().drop(older);
      zero.ifPresent(this::plot);
    }
    for (Take take : takes) {
      take.tap.requireUnchanged(execution);
      activation.bind(take.track, take.samples.curve(zero.get()));
    }
  }

  private void start() {
    if (recording.getPeriod() == null) {
      takes.forEach(Take::listen);
      return;
    }
    Duration period = TaskStatements.periodOf(recording.getPeriod(), activation.evaluator());
    takes.forEach(take -> take.poll(execution));
    Periodic.start(
        execution,
        "record",
        period,
        task -> takes.forEach(take -> task.watching(() -> pollUnhalted(take, task))));
  }

  private static Take pollUnhalted(Take take, Execution task) {
    return task.undebugged(
        () -> {
          take.poll(task);
          return take;
        });
  }

  private void end(Duration zero) {
    for (Take take : takes) {
      if (recording.getPeriod() != null) {
        take.poll(execution);
        continue;
      }
      take.noteGap(execution.pacer().now());
      take.firstGap.ifPresent(
          time ->
              execution
                  .services()
                  .log()
                  .warning(
                      String.format(
                          "%s: the curve %s has a gap after %s, since its frames stayed away or"
                              + " were remapped",
                          Syntax.locationOf(take.track),
                          take.track.getName(),
                          Quantity.of(time.minus(zero)))));
    }
  }

  private void plot(Duration zero) {
    for (Take take : takes) {
      Curve curve = take.samples.curve(zero);
      execution.plot(take.track.getName(), curve);
    }
  }
}
