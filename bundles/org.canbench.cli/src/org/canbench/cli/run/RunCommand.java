package org.canbench.cli.run;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.cli.bus.BusOptions;
import org.canbench.cli.bus.TimingFlags;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.report.ReportedRun;
import org.canbench.runner.Controls;
import org.canbench.runner.Operator;
import org.canbench.runner.RunListener;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.plan.RunRequest;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench run}. */
@Command(
    name = "run",
    description =
        "Runs the tests of files or folders: on simulated instruments, unless --bus is given.",
    footer = {
      "%nExamples:",
      "  canbench run examples/ripple-sweep --set amplitude=10V --out results",
      "  canbench run examples/station --unit A100 --out \"line/{unit}-{time}\""
    })
public final class RunCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "A .seq file, or a folder to search for them.")
  private List<Path> paths;

  @Option(
      names = "--test",
      paramLabel = "NAME",
      description = "Runs only the test with this title. May be repeated.")
  private List<String> titles = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Sets a test parameter, with its unit. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      defaultValue = ReportedRun.DEFAULT_FOLDER,
      description =
          "The folder for the results (default: ${DEFAULT-VALUE}). With {unit}, {date} or {time} in"
              + " it, each run gets a new one.")
  private Path folder;

  @Option(
      names = "--unit",
      paramLabel = "SERIAL",
      description = "The serial number of the unit under test, for the reports.")
  private String unit;

  @Option(
      names = "--bus",
      paramLabel = "[NAME=]URI",
      description = "Runs a bus of the bench on " + BusOptions.URIS + ". Give one for each bus.")
  private List<String> buses = new ArrayList<>();

  @Mixin private TimingFlags timing;

  @Option(
      names = "--tag",
      paramLabel = "TAG",
      split = ",",
      description = "Runs only tests with this tag. May be repeated.")
  private List<String> tags = new ArrayList<>();

  @Option(
      names = "--skip-tag",
      paramLabel = "TAG",
      split = ",",
      description = "Leaves out tests with this tag. May be repeated.")
  private List<String> skippedTags = new ArrayList<>();

  @Option(
      names = "--answer",
      paramLabel = "NAME=VALUE",
      description = "Answers a question to the operator. May be repeated.")
  private Map<String, String> answers = new LinkedHashMap<>();

  public RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    ReportedRun.preparePlots();
    // A writer of its own, so that a stalled reader cannot block the flush at the command's end.
    PrintWriter out = new PrintWriter(terminal.rawOut(), false, StandardCharsets.UTF_8);
    ReportedRun run = new ReportedRun(terminal.installation(), out, terminal.err());
    ExitStatus status =
        run.run(
            new RunRequest(
                    paths,
                    titles,
                    Stream.concat(tags.stream(), skippedTags.stream().map(tag -> "!" + tag))
                        .toList(),
                    settings,
                    answers,
                    timing.choose(buses))
                .withUnit(Optional.ofNullable(unit)),
            folder,
            new Controls(
                buses.isEmpty() ? List.of() : List.of(new EarlyCollection()),
                terminal.guardAgainstInterruption(
                    "Interrupted: taking the devices to their safe state."),
                System.console() == null ? Operator.ABSENT : this::ask,
                Optional.empty(),
                true));
    terminal.report(
        json ->
            run.ended()
                .ifPresent(
                    ended ->
                        ended.report().describe(json.put("folder", ended.folder().toString()))));
    return status.code();
  }

  /**
   * The first garbage collection is by far the longest, since it moves all that was loaded. Before
   * the first test, it holds up no SYNC and no guard.
   */
  private static final class EarlyCollection implements RunListener {
    private boolean done;

    @Override
    public void testStarted(PlannedTest test) {
      if (!done) {
        done = true;
        System.gc();
      }
    }
  }

  private CompletableFuture<Optional<String>> ask(Operator.Question question) {
    CompletableFuture<Optional<String>> reply = new CompletableFuture<>();
    ask(question, "", reply);
    return reply;
  }

  /** Asks until the answer fits, or the run has withdrawn the question. */
  private void ask(
      Operator.Question question, String before, CompletableFuture<Optional<String>> reply) {
    CompletableFuture.runAsync(
            () -> {
              terminal
                  .err()
                  .print(before + question.text() + (question.yesOrNo() ? " [yes/no] " : " "));
              terminal.err().flush();
            })
        .thenCompose(shown -> terminal.nextLine())
        .thenAccept(
            answer -> {
              String objection = answer.map(question.objection()).orElse("");
              if (objection.isEmpty()) {
                reply.complete(answer);
              } else if (!reply.isDone()) {
                ask(question, objection + System.lineSeparator(), reply);
              }
            });
  }
}
