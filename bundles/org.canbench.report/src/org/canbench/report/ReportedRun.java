package org.canbench.report;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.installation.Installation;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.runner.Controls;
import org.canbench.runner.Operator;
import org.canbench.runner.RunListener;
import org.canbench.runner.Runner;
import org.canbench.runner.engine.OwnFaults;
import org.canbench.runner.engine.UnitSerial;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.plan.RunRequest;
import org.canbench.runner.result.ExitStatus;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;

/** A run from request to reports. The command line and the launcher both come through here. */
public final class ReportedRun {
  public static final String DEFAULT_FOLDER = "canbench-results";

  public static final String HTML = "report.html";
  public static final String TRACE = "trace.log";
  public static final String JUNIT = "junit.xml";
  public static final String CSV = "results.csv";

  /** A run that has ended. Its report also has the faults that came with writing the files. */
  public record Ended(Path folder, JsonReport report) {}

  private final Installation installation;
  private final PrintWriter out;
  private final PrintWriter err;
  private Optional<Ended> ended = Optional.empty();

  public ReportedRun(Installation installation, PrintWriter out, PrintWriter err) {
    this.installation = installation;
    this.out = out;
    this.err = err;
  }

  /**
   * Starts up the graphics in the background, while a new process is still loading the language.
   */
  public static void preparePlots() {
    CompletableFuture.runAsync(SweepPicture::warmUp);
  }

  /** Empty if the run was refused. */
  public Optional<Ended> ended() {
    return ended;
  }

  /** Opens the buses of the request. The folder may have the words of a {@link ResultFolder}. */
  public ExitStatus run(RunRequest request, Path folder, Controls controls) {
    return run(
        request,
        folder,
        controls,
        benches -> ChosenBuses.forRun(request.buses(), benches, installation));
  }

  public ExitStatus run(
      RunRequest request, Path folder, Controls controls, ConnectionSource.Finder buses) {
    try {
      RunPlan plan =
          RunPlan.prepare(
              installation.language().get(),
              installation.behaviours(),
              request,
              controls.operator() != Operator.ABSENT);
      plan.warnings().forEach(err::println);
      vet(new ResultFolder(folder), plan);
      ConnectionSource connector =
          buses.find(plan.tests().stream().map(PlannedTest::bench).toList());
      try (Claims claims = new Claims()) {
        plan.claimNodes(claims, connector, warning -> err.println(TestResult.WARNING + warning));
        err.flush();
        return run(plan, request.buses(), connector, claims, folder, controls);
      }
    } catch (BadInputException e) {
      return refuse(e.getMessage(), ExitStatus.BAD_INPUT);
    } catch (Claims.TakenException e) {
      return refuse("error: " + e.getMessage(), ExitStatus.DEVICE_ERROR);
    }
  }

  private void vet(ResultFolder place, RunPlan plan) throws BadInputException {
    if (place.namesUnit() && !plan.isForUnit()) {
      throw BadInputException.plain("the folder's name has {unit}, but " + UnitSerial.MISSING);
    }
    place
        .unknownWords()
        .forEach(
            word ->
                err.println(
                    TestResult.WARNING
                        + word
                        + " stays in the folder's name; only {unit}, {date} and {time} are filled"
                        + " in"));
  }

  private ExitStatus refuse(String message, ExitStatus status) {
    err.println(message);
    err.println("Nothing was sent.");
    err.flush();
    return status;
  }

  private ExitStatus run(
      RunPlan plan,
      BusChoice buses,
      ConnectionSource connector,
      Claims claims,
      Path folder,
      Controls controls)
      throws BadInputException {
    ResultFiles files;
    try {
      files = new ResultFiles(new ResultFolder(folder), plan, buses, controls.cancellation());
    } catch (IOException e) {
      throw BadInputException.plain(unwritable(folder, e));
    }
    try (RunConsole console = new RunConsole(out, err, buses, controls.cancellation())) {
      console.println(buses.statement());
      RunResult result = Runner.run(plan, connector, claims, withReports(controls, files, console));
      // The devices are as safe as they will get, and a slow reader must not keep them held.
      claims.close();
      List<String> faults = new ArrayList<>(result.faults());
      ZonedDateTime end = ZonedDateTime.now();
      try {
        console.println("");
        console.println(Wording.tests(result) + " (" + buses.mode() + ")");
        files.finish(result, end);
        console.println("Report: " + Location.nameOf(files.folder().resolve(HTML)));
      } catch (IOException e) {
        faults.add(unwritable(files.folder(), e));
      } catch (RuntimeException | Error e) {
        faults.add(OwnFaults.describe(e));
      }
      faults.forEach(fault -> console.error("error: " + fault));
      console.alarm(result.unconfirmed());
      ended =
          Optional.of(
              new Ended(
                  files.folder(),
                  files.jsonOf(
                      new RunResult(result.tests(), faults, result.unit()), Optional.of(end))));
      ExitStatus status = ExitStatus.of(result.verdict());
      return status == ExitStatus.DONE && !faults.isEmpty() ? ExitStatus.BAD_INPUT : status;
    }
  }

  private static Controls withReports(Controls controls, ResultFiles files, RunConsole console) {
    return new Controls(
        Stream.of(
                files.listeners(),
                List.<RunListener>of(new ConsoleReport(console)),
                controls.listeners())
            .flatMap(List::stream)
            .toList(),
        controls.cancellation(),
        question -> {
          console.catchUp();
          return controls.operator().ask(question);
        },
        controls.debugger(),
        controls.identifies());
  }

  private static String unwritable(Path folder, IOException cause) {
    return "cannot write the results into " + folder + ": " + FileErrors.reason(cause);
  }
}
