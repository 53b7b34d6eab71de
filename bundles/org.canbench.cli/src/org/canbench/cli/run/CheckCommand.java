package org.canbench.cli.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.cli.terminal.Terminal;
import org.canbench.eds.DeviceFileResource;
import org.canbench.installation.BadInputException;
import org.canbench.installation.SourceFinder;
import org.canbench.lang.model.Imports;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Problem;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code canbench check}. */
@Command(
    name = "check",
    description =
        "Lists the problems in sequences, benches, descriptions and device files. Sends nothing.",
    footer = {"%nExample:", "  canbench check examples"})
public final class CheckCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "PATH", arity = "1..*", description = "A file, or a folder to search.")
  private List<Path> paths;

  public CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    List<Path> files =
        SourceFinder.find(
            paths,
            Stream.concat(Imports.EXTENSIONS.stream(), DeviceFileResource.EXTENSIONS.stream())
                .collect(Collectors.toSet()));
    Set<Problem> problems = new LinkedHashSet<>();
    boolean unreadable = false;
    for (Path file : files) {
      try {
        problems.addAll(
            Imports.EXTENSIONS.contains(FileNames.extensionOf(file.toString()))
                ? terminal.language().load(file).allProblems()
                : DeviceFileResource.read(file).problems());
      } catch (IOException e) {
        terminal.err().println(BadInputException.unreadable(file, e).getMessage());
        unreadable = true;
      }
    }
    problems.forEach(terminal.out()::println);
    terminal.report(
        json ->
            json.put("files", files.size())
                .put("errors", Problem.count(problems, Problem.Severity.ERROR))
                .put("warnings", Problem.count(problems, Problem.Severity.WARNING))
                .list(
                    "problems",
                    problems,
                    (item, problem) ->
                        item.put("severity", problem.severity())
                            .put("message", problem.message())
                            .location(problem.location())));
    terminal.out().flush();
    long errors = Problem.count(problems, Problem.Severity.ERROR);
    terminal
        .err()
        .println(
            counted(files.size(), "file")
                + ": "
                + counted(errors, "error")
                + ", "
                + counted(Problem.count(problems, Problem.Severity.WARNING), "warning")
                + (unreadable ? ", but not all could be read" : ""));
    return (unreadable ? ExitStatus.BAD_INPUT : errors > 0 ? ExitStatus.FAILED : ExitStatus.DONE)
        .code();
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
