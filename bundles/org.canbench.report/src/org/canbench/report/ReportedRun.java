package org.canbench.report;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Installation;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.runner.BusChoice;
import org.canbench.runner.ChosenBuses;
import org.canbench.runner.Connector;
import org.canbench.runner.Controls;
import org.canbench.runner.ExitStatus;
import org.canbench.runner.Operator;
import org.canbench.runner.PlannedTest;
import org.canbench.runner.RunListener;
import org.canbench.runner.RunPlan;
import org.canbench.runner.RunRequest;
import org.canbench.runner.RunResult;
import org.canbench.runner.Runner;

/** A run from request to reports. The command line and the launcher both come through here. */
public final class ReportedRun {
  public static final String DEFAULT_FOLDER = "canbench-results";

  public static final String HTML = "report.html";

  private final Installation installation;
  private final PrintWriter out;
  private final PrintWriter err;

  public ReportedRun(Installation installation, PrintWriter out, PrintWriter err) {
    this.installation = installation;
    this.out = out;
    this.err = err;
  }

  /**
   * Starts up the graphics in the background, while a new process is still loading the language.
   */
  public static void preparePlots() {
    CompletableFuture.runAsync(SweepPlot::warmUp);
  }

  public ExitStatus run(RunRequest request, Path folder, Controls controls) {
    try {
      RunPlan plan =
          RunPlan.prepare(
              installation.language().get(),
              installation.behaviours(),
              request,
              controls.operator() != Operator.ABSENT);
      plan.warnings().forEach(err::println);
      return run(plan, request.buses(), folder, controls);
    } catch (BadInputException e) {
      err.println(e.getMessage());
      err.println("Nothing was sent.");
      return ExitStatus.BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private ExitStatus run(RunPlan plan, BusChoice buses, Path folder, Controls controls)
      throws BadInputException {
    Connector connector =
        ChosenBuses.prepare(
            buses, plan.tests().stream().map(PlannedTest::bench).toList(), installation);
    ResultFiles files;
    try {
      files = new ResultFiles(folder, plan, buses);
    } catch (IOException e) {
      throw BadInputException.plain(unwritable(folder, e));
    }
    ConsoleReport console = new ConsoleReport(out, err);
    out.println(buses.statement());
    RunResult result =
        Runner.run(
            plan,
            connector,
            new Controls(
                Stream.of(files.listeners(), List.<RunListener>of(console), controls.listeners())
                    .flatMap(List::stream)
                    .toList(),
                controls.cancellation(),
                controls.operator(),
                controls.debugger(),
                controls.identifies()));
    console.summarise(result, buses);
    ExitStatus status = ExitStatus.of(result.verdict());
    try {
      files.finish(result);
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

  private static String unwritable(Path folder, IOException cause) {
    return "cannot write the results into " + folder + ": " + FileErrors.reason(cause);
  }
}
