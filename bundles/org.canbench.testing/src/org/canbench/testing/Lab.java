package org.canbench.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.Claims;
import org.canbench.installation.Connector;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.model.file.Location;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.RunListener;
import org.canbench.runner.Runner;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.plan.RunRequest;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;

/** A folder of a user's files, with the example's bench in it, and the means to run them. */
public final class Lab {
  /** What a run did. */
  public record Outcome(RunResult result, List<TraceRecord> trace) {
    public TestResult test() {
      return result.tests().get(0);
    }

    public String ending() {
      return test().ending().orElse("");
    }

    public List<Frame> sent() {
      return trace.stream().filter(TraceRecord::sent).map(TraceRecord::frame).toList();
    }

    /** All frames in candump notation, one on each line. */
    public String frames() {
      return trace.stream()
          .map(record -> record.frame().toString())
          .collect(Collectors.joining("\n"));
    }
  }

  public static final Language LANGUAGE = new Language(new Instruments());

  private final Path folder;
  private Connector connector = Connector.simulated(Instruments.behaviours());

  public Lab(Path folder) throws IOException {
    this.folder = folder;
    Files.copy(
        Checkout.root().resolve("examples/ripple-sweep/lab.bench"), folder.resolve("lab.bench"));
  }

  public Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Adds lines to the end of the bench. */
  public void extendBench(String lines) throws IOException {
    String bench = Files.readString(folder.resolve("lab.bench"));
    write("lab.bench", bench.substring(0, bench.lastIndexOf('}')) + lines + "\n}\n");
  }

  public void connectThrough(UnaryOperator<Connector> change) {
    connector = change.apply(connector);
  }

  /** A file whose one test has this body, which begins in line 3. */
  public Path sequence(String body) throws IOException {
    return write("test.seq", "import \"lab.bench\"\ntest \"t\" {\n" + body + "\n}\n");
  }

  /** The example with three points, for tests that run it once for each of its frames. */
  public RunPlan shortSweep() throws IOException, BadInputException {
    String example =
        Files.readString(Checkout.root().resolve("examples/ripple-sweep/ripple-sweep.seq"));
    return plan(write("sweep.seq", example.replace("points 25", "points 3")), Map.of());
  }

  /** The problems as {@code check} prints them, without the folder. */
  public String problems(Path file) throws IOException {
    return LANGUAGE.load(file).allProblems().stream()
        .map(problem -> problem.toString().replace(Location.nameOf(folder) + File.separator, ""))
        .collect(Collectors.joining("\n"));
  }

  public Outcome run(String body) throws IOException, BadInputException {
    return run(sequence(body), Map.of(), (trace, cancellation) -> {});
  }

  /** {@code onFrame} sees the trace so far after each frame, and may cancel the run. */
  public Outcome run(
      Path file, Map<String, String> settings, BiConsumer<List<TraceRecord>, Cancellation> onFrame)
      throws BadInputException {
    return run(plan(file, settings), onFrame);
  }

  public static RunPlan plan(Path file, Map<String, String> settings) throws BadInputException {
    return RunPlan.prepare(
        LANGUAGE,
        Instruments.behaviours(),
        new RunRequest(List.of(file), List.of(), List.of(), settings, Map.of(), BusChoice.NONE),
        true);
  }

  public Outcome run(RunPlan plan, BiConsumer<List<TraceRecord>, Cancellation> onFrame) {
    List<TraceRecord> trace = new ArrayList<>();
    Cancellation cancellation = new Cancellation();
    RunListener recorder =
        new RunListener() {
          @Override
          public void frame(TraceRecord record) {
            trace.add(record);
            onFrame.accept(trace, cancellation);
          }
        };
    return new Outcome(
        Runner.run(
            plan, connector, new Claims(), Controls.unattended(List.of(recorder), cancellation)),
        trace);
  }
}
