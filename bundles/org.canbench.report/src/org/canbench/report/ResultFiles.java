package org.canbench.report;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.canbench.installation.BusChoice;
import org.canbench.model.file.AtomicFile;
import org.canbench.runner.Cancellation;
import org.canbench.runner.RunListener;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.Checks;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;

/**
 * The files of a run. They are brought up to date in the background, so that a killed run leaves
 * what it measured.
 */
final class ResultFiles {

  private static final long PERIOD_MILLIS = 500;

  /** Reports of a long run take a while, and must leave the processor to the run. */
  private static final int REST_FACTOR = 10;

  /** A simulation that is killed this early can simply be run again. */
  private static final Duration SIMULATION_REST = Duration.ofSeconds(10);

  private final ResultFolder place;
  private Path folder;
  private final RunPlan plan;
  private final BusChoice buses;
  private final ZonedDateTime started = ZonedDateTime.now();
  private final ResultStreams streams;
  private final Cancellation cancellation;
  private final Progress progress = new Progress();
  private final ScheduledExecutorService background =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("Canbench results").build());
  private long savedVersion;
  private long restUntil;
  private boolean finished;

  ResultFiles(ResultFolder place, RunPlan plan, BusChoice buses, Cancellation cancellation)
      throws IOException {
    this.cancellation = cancellation;
    this.place = place;
    this.plan = plan;
    this.buses = buses;
    restUntil =
        System.nanoTime()
            + (buses.mode() == BusChoice.Mode.SIMULATED ? SIMULATION_REST.toNanos() : 0);
    folder = place.create(plan.unit(), started);
    // If this run is killed, an earlier verdict must not pass for its own.
    for (String name :
        List.of(
            ReportedRun.HTML,
            ReportedRun.JUNIT,
            ReportedRun.CSV,
            JsonReport.FILE,
            CurvesCsv.FILE)) {
      Files.deleteIfExists(folder.resolve(name));
    }
    streams =
        new ResultStreams(
            folder.resolve(ReportedRun.CSV),
            folder.resolve(ReportedRun.TRACE),
            buses,
            cancellation);
    if (place.isNewForEachRun()) {
      // A try at a unit counts, however early it is killed.
      saveJson(soFar(), Optional.empty());
    }
    background.scheduleWithFixedDelay(
        this::catchUp, 2 * PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  private synchronized void catchUp() {
    long begun = System.nanoTime();
    long version = progress.version();
    try {
      if (!finished) {
        streams.flush();
      }
      if (!finished && version != savedVersion && begun - restUntil >= 0) {
        savedVersion = version;
        save(soFar(), Optional.empty());
        restUntil = System.nanoTime() + REST_FACTOR * (System.nanoTime() - begun);
      }
    } catch (IOException e) {
      // The last save will meet the same fault, and report it.
      background.shutdown();
    }
  }

  /** Until its end, the run must not read as passed. */
  private RunResult soFar() {
    List<TestResult> results = new ArrayList<>(progress.results());
    plan.tests().stream()
        .skip(results.size())
        .limit(1)
        .forEach(next -> results.add(TestResult.soFar(next, Checks.NONE, List.of())));
    return new RunResult(results, List.of(), progress.unit().or(plan::unit));
  }

  JsonReport jsonOf(RunResult result, Optional<ZonedDateTime> ended) {
    return new JsonReport(result, buses, started, ended, plan.hashes());
  }

  private void saveJson(RunResult result, Optional<ZonedDateTime> ended) throws IOException {
    AtomicFile.write(
        folder.resolve(JsonReport.FILE),
        (Json.of(jsonOf(result, ended)::describe).indented() + "\n")
            .getBytes(StandardCharsets.UTF_8));
  }

  private void save(RunResult result, Optional<ZonedDateTime> ended) throws IOException {
    saveJson(result, ended);
    if (CurvesCsv.isNeededFor(result)) {
      AtomicFile.write(
          folder.resolve(CurvesCsv.FILE), CurvesCsv.of(result).getBytes(StandardCharsets.UTF_8));
    }
    AtomicFile.write(
        folder.resolve(ReportedRun.JUNIT),
        JUnitReport.of(result, buses).getBytes(StandardCharsets.UTF_8));
    AtomicFile.write(
        folder.resolve(ReportedRun.HTML),
        HtmlReport.of(result, buses, started, plan.hashes()).getBytes(StandardCharsets.UTF_8));
  }

  synchronized void finish(RunResult result, ZonedDateTime ended) throws IOException {
    finished = true;
    background.shutdown();
    try {
      save(result, Optional.of(ended));
    } finally {
      streams.finish(cancellation);
    }
    if (place.namesUnit() && plan.unit().isEmpty() && result.unit().isPresent()) {
      folder = place.rename(folder, result.unit().get(), started);
    }
  }

  synchronized Path folder() {
    return folder;
  }

  List<RunListener> listeners() {
    return List.of(streams, progress);
  }
}
