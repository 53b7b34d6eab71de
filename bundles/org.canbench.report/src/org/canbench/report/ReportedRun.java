package org.canbench.report;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.runner.BadInputException;
import org.canbench.runner.BusChoice;
import org.canbench.runner.Cancellation;
import org.canbench.runner.ChosenBuses;
import org.canbench.runner.Connector;
import org.canbench.runner.ExitStatus;
import org.canbench.runner.PlannedTest;
import org.canbench.runner.RunListener;
import org.canbench.runner.RunPlan;
import org.canbench.runner.RunRequest;
import org.canbench.runner.RunResult;
import org.canbench.runner.Runner;
import org.canbench.runner.Workshop;

/** A run from request to reports. The command line and the launcher both come through here. */
public final class ReportedRun {
  public static final String DEFAULT_FOLDER = "canbench-results";

  private static final String HTML = "report.html";
  private static final String JUNIT = "junit.xml";
  private static final String CSV = "results.csv";
  private static final String TRACE = "trace.log";

  private final Workshop workshop;
  private final PrintWriter out;
  private final PrintWriter err;

  public ReportedRun(Workshop workshop, PrintWriter out, PrintWriter err) {
    this.workshop = workshop;
    this.out = out;
    this.err = err;
  }

  /**
   * Starts up the graphics in the background, while a new process is still loading the language.
   */
  public static void preparePlots() {
    CompletableFuture.runAsync(SweepPlot::warmUp);
  }

  public ExitStatus run(
      RunRequest request, Path folder, List<RunListener> observers, Cancellation cancellation) {
    try {
      RunPlan plan = RunPlan.prepare(workshop.language().get(), workshop.behaviours(), request);
      plan.warnings().forEach(err::println);
      return run(plan, request.buses(), folder, observers, cancellation);
    } catch (BadInputException e) {
      err.println(e.getMessage());
      err.println("Nothing was sent.");
      return ExitStatus.BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private ExitStatus run(
      RunPlan plan,
      BusChoice buses,
      Path folder,
      List<RunListener> observers,
      Cancellation cancellation)
      throws BadInputException {
    Connector connector =
        ChosenBuses.prepare(
            buses, plan.tests().stream().map(PlannedTest::bench).toList(), workshop);
    ZonedDateTime started = ZonedDateTime.now();
    TraceLog trace = open(folder);
    ConsoleReport console = new ConsoleReport(out, err);
    out.println(buses.statement());
    RunResult result =
        Runner.run(
            plan,
            connector,
            Stream.concat(Stream.of(trace, console), observers.stream()).toList(),
            cancellation);
    console.summarise(result, buses);
    ExitStatus status = ExitStatus.of(result.verdict());
    try (trace) {
      save(folder.resolve(JUNIT), JUnitReport.of(result, buses));
      save(folder.resolve(CSV), CsvReport.of(result, buses));
      save(folder.resolve(HTML), HtmlReport.of(result, buses, started));
      out.println("Report: " + Location.nameOf(folder.resolve(HTML)));
    } catch (IOException e) {
      err.println("error: " + unwritable(folder, e));
      status = status == ExitStatus.DONE ? ExitStatus.BAD_INPUT : status;
    } finally {
      out.flush();
      console.warnOfLiveDevices(result);
    }
    return status;
  }

  private static TraceLog open(Path folder) throws BadInputException {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      // If this run is killed, an earlier verdict must not pass for its own.
      for (String name : List.of(HTML, JUNIT, CSV)) {
        Files.deleteIfExists(folder.resolve(name));
      }
      return new TraceLog(folder.resolve(TRACE));
    } catch (IOException e) {
      throw BadInputException.plain(unwritable(folder, e));
    }
  }

  private static String unwritable(Path folder, IOException cause) {
    return "cannot write the results into " + folder + ": " + FileErrors.reason(cause);
  }

  private static void save(Path file, String text) throws IOException {
    AtomicFile.write(file, text.getBytes(StandardCharsets.UTF_8));
  }
}
