package org.canbench.cli.run;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.cli.eds.EdsCommand;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Table;
import org.canbench.installation.BadInputException;
import org.canbench.report.JsonReport;
import org.canbench.report.ReportedRun;
import org.canbench.report.production.Production;
import org.canbench.report.production.ProductionData;
import org.canbench.report.production.ProductionPage;
import org.canbench.report.production.ProductionTables;
import org.canbench.report.production.RunCollection;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench results}. */
@Command(
    name = "results",
    description =
        "Sums up the runs below a folder: yield, the checks that fail most, and each check's"
            + " spread, Cpk and trend.",
    exitCodeList = {
      "0:done, whatever the yield, and even if some folders could not be read",
      "2:bad usage, no run that can be read, or a file that cannot be written",
      "130:interrupted"
    },
    footer = {"%nExample:", "  canbench results line --html summary.html --csv summary.csv"})
public final class ResultsCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", arity = "1..*", description = "A folder to search for runs.")
  private List<Path> folders;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Writes the yield and a row for each check.")
  private Path csv;

  @Option(names = "--html", paramLabel = "FILE", description = "Writes one page with plots.")
  private Path html;

  @Option(
      names = "--since",
      paramLabel = "DATE",
      converter = Converters.Day.class,
      description = "Counts only the runs from this day on: 2026-01-31, or today.")
  private LocalDate since;

  @Option(
      names = "--simulated",
      description = "Counts only the simulated runs, which are left out where there are live ones.")
  private boolean simulated;

  public ResultsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw BadInputException.plain(folder + " is no folder");
      }
    }
    requireNoResultFile(csv);
    requireNoResultFile(html);
    RunCollection runs = new RunCollection(folders, Optional.ofNullable(since));
    runs.unreadable().values().forEach(cause -> terminal.warn("a folder is left out: " + cause));
    terminal.report(
        json ->
            json.list(
                "unreadable",
                runs.unreadable().entrySet(),
                (item, folder) ->
                    item.put("folder", folder.getKey().toString())
                        .put("reason", folder.getValue())));
    Production production = runs.summary(simulated || runs.hasOnlySimulated());
    if (production.runCount() == 0) {
      throw BadInputException.plain(
          "there is no "
              + (simulated ? "simulated " : "")
              + (runs.unreadable().isEmpty() ? "run " : "run that can be read ")
              + (since == null ? "" : "since " + since + " ")
              + "below "
              + folders.stream().map(Path::toString).collect(Collectors.joining(", ")));
    }
    terminal.report(json -> ProductionData.describe(json, production));
    print(production);
    if (csv != null) {
      write(csv, ProductionData.csv(production));
    }
    if (html != null) {
      write(html, ProductionPage.of(production));
    }
    return ExitStatus.DONE.code();
  }

  /** Such a file would replace that of a run, or be taken for one the next time. */
  private void requireNoResultFile(Path file) throws BadInputException {
    if (file != null
        && Stream.of(ReportedRun.CSV, ReportedRun.HTML, ReportedRun.JUNIT, JsonReport.FILE)
            .anyMatch(file::endsWith)
        && folders.stream()
            .anyMatch(
                folder ->
                    file.toAbsolutePath()
                        .normalize()
                        .startsWith(folder.toAbsolutePath().normalize()))) {
      throw BadInputException.plain(
          file + " has the name of a run's own file; choose another, such as summary");
    }
  }

  private void print(Production production) {
    PrintWriter out = terminal.out();
    ProductionTables.introduction(production).forEach(out::println);
    for (ProductionTables.Section section : ProductionTables.of(production)) {
      out.println();
      out.println(section.title());
      Table.of(section.heading(), section.rows().stream())
          .forEach(line -> out.println("  " + line));
      if (!section.rest().isEmpty()) {
        out.println("  " + section.rest());
      }
    }
    out.flush();
  }

  private void write(Path file, String text) throws BadInputException {
    EdsCommand.write(file, text.getBytes(StandardCharsets.UTF_8));
    terminal.err().println("Wrote " + file);
  }
}
