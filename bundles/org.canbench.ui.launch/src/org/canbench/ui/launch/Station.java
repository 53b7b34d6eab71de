package org.canbench.ui.launch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.canbench.installation.BusChoice;
import org.canbench.report.Progress;
import org.canbench.report.ReportedRun;
import org.canbench.report.ResultFolder;
import org.canbench.report.production.RunCollection;
import org.canbench.report.production.Yield;
import org.canbench.runner.Operator;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.Launch;

/**
 * Tests one unit after another with one sequence. The operator's view reads it, and never waits.
 */
final class Station {
  /** A question that waits for its answer. */
  record Asked(Operator.Question question, CompletableFuture<Optional<String>> answer) {}

  private final Job counting =
      Job.createSystem("Counting units", (ICoreRunnable) monitor -> count());
  private volatile Optional<IResource> sequence = Optional.empty();
  private volatile Optional<Progress> running = Optional.empty();
  private volatile Optional<Asked> asked = Optional.empty();
  private volatile Optional<Path> folder = Optional.empty();
  private volatile CompletableFuture<Void> stopping = new CompletableFuture<>();
  private volatile UnitStatus last = UnitStatus.READY;
  private volatile String setting = "";
  private volatile String today = "";
  private LocalDate counted = LocalDate.now();

  void choose(Optional<IResource> chosen) {
    if (!chosen.equals(sequence) && !isBusy()) {
      sequence = chosen;
      last = UnitStatus.READY;
      folder = Optional.empty();
    }
    counting.schedule();
  }

  Optional<IResource> sequence() {
    return sequence;
  }

  boolean isBusy() {
    return running.isPresent();
  }

  boolean canStart() {
    return sequence.isPresent() && !isBusy() && Interlock.reason().isEmpty();
  }

  /** A guard or Stop may withdraw it. */
  Optional<Asked> question() {
    return asked.filter(open -> !open.answer.isDone());
  }

  /** That of the last unit's results. */
  Optional<Path> folder() {
    return folder;
  }

  /** Where the next unit will run, and where its results will go. */
  String setting() {
    return setting;
  }

  String today() {
    if (!counted.equals(LocalDate.now())) {
      counted = LocalDate.now();
      counting.schedule();
    }
    return today;
  }

  UnitStatus status() {
    // Read in this order, since a run engages the interlock before it counts as ended.
    Optional<UnitStatus> going = running.map(UnitStatus::running);
    if (!Interlock.reason().isEmpty()) {
      return UnitStatus.unsafe(Interlock.reason());
    }
    if (going.isPresent() && question().isPresent()) {
      return new UnitStatus(Banner.Signal.QUESTION, going.get().caption(), going.get().details());
    }
    return going.orElse(
        sequence.isEmpty()
            ? new UnitStatus(Banner.Signal.READY, "Choose a sequence", List.of())
            : last);
  }

  void start(Optional<String> serial) {
    if (canStart()) {
      Progress progress = new Progress();
      running = Optional.of(progress);
      folder = Optional.empty();
      stopping = new CompletableFuture<>();
      Job.createSystem(
              "Starting a unit",
              (ICoreRunnable) monitor -> launch(new UnitRun(serial, this::ask, progress)))
          .schedule();
    }
  }

  /** The run ends through its safe state, even if it is only just starting. */
  void stop() {
    stopping.complete(null);
  }

  void release() {
    Interlock.release();
    last = folder.isPresent() ? last : UnitStatus.READY;
  }

  private CompletableFuture<Optional<String>> ask(Operator.Question question) {
    Asked next = new Asked(question, new CompletableFuture<>());
    asked = Optional.of(next);
    return next.answer;
  }

  private void launch(UnitRun unit) {
    Optional<RunProcess> run = Optional.empty();
    last = UnitStatus.refused("");
    try {
      ILaunchConfiguration configuration =
          SequenceShortcut.configurationFor(sequence.orElseThrow());
      ILaunch launch = new Launch(configuration, ILaunchManager.RUN_MODE, null);
      run =
          SequenceLauncher.start(
              launch, LaunchSettings.of(configuration).forUnits(), Optional.of(unit));
      run.ifPresent(
          started -> {
            stopping.thenRun(started::terminate);
            DebugPlugin.getDefault().getLaunchManager().addLaunch(launch);
            StopHandler.update();
          });
    } catch (CoreException e) {
      last = UnitStatus.refused(e.getMessage());
    } finally {
      run.ifPresentOrElse(
          started -> started.ended().thenRun(() -> finish(started)),
          () -> running = Optional.empty());
    }
  }

  private void finish(RunProcess run) {
    Optional<ReportedRun.Ended> ended = run.result();
    folder = ended.map(ReportedRun.Ended::folder);
    last =
        ended
            .map(known -> UnitStatus.ended(known.report()))
            .orElseGet(() -> UnitStatus.refused(run.getErrorStreamMonitor().getContents()));
    running = Optional.empty();
    counting.schedule();
  }

  /** From the result folders, so that the count outlasts a restart and agrees with the summary. */
  private void count() {
    Optional<IResource> file = sequence;
    if (file.isEmpty()) {
      today = "";
      setting = "";
      return;
    }
    try {
      LaunchSettings settings =
          LaunchSettings.of(SequenceShortcut.configurationFor(file.get())).forUnits();
      BusChoice buses;
      try (RunBuses chosen = new RunBuses(settings)) {
        buses = chosen.request().buses();
      }
      boolean simulated = buses.mode() == BusChoice.Mode.SIMULATED;
      Path root = new ResultFolder(settings.outputFolder()).root();
      setting =
          (simulated ? "Simulated: no hardware is used." : buses.statement())
              + " Results go to "
              + root;
      RunCollection runs =
          new RunCollection(
              Files.isDirectory(root) ? List.of(root) : List.of(), Optional.of(LocalDate.now()));
      Yield day = runs.summary(simulated).total();
      today =
          "Today: %d tested, %d passed, %d not passed, %d at first try"
                  .formatted(
                      day.units(),
                      day.passedInTheEnd(),
                      day.units() - day.passedInTheEnd(),
                      day.passedFirst())
              + (runs.unreadable().isEmpty()
                  ? ""
                  : " (unreadable folders: " + runs.unreadable().size() + ")");
    } catch (CoreException e) {
      setting = e.getMessage();
      today = "";
    }
  }
}
