package org.canbench.cli.terminal;

import com.google.common.base.Suppliers;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.canbench.installation.Installation;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.model.file.FileErrors;
import org.canbench.report.Json;
import org.canbench.runner.Cancellation;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.live.Adapters;

/** What a command has of its surroundings. */
public final class Terminal {
  private final Supplier<Adapters> adapters;
  private final InputStream rawIn;
  private OutputStream rawOut;
  private final BufferedReader in;
  private PrintWriter out;
  private PrintWriter err;
  private volatile Optional<JsonOutput> json = Optional.empty();
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<Void> interruption = new CompletableFuture<>();
  private final CompletableFuture<Integer> outcome = new CompletableFuture<>();
  private volatile String farewell;
  private volatile boolean abandoned;
  private CompletableFuture<Optional<String>> reading =
      CompletableFuture.completedFuture(Optional.empty());
  private final Supplier<Language> language =
      Suppliers.memoize(() -> new Language(new Instruments()));

  public Terminal(InputStream in, OutputStream out, PrintWriter err) {
    this(in, out, err, Adapters::onClassPath);
  }

  public Terminal(InputStream in, OutputStream out, PrintWriter err, Supplier<Adapters> adapters) {
    this.adapters = adapters;
    rawIn = in;
    rawOut = out;
    this.in = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    this.out = new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    this.err = err;
  }

  /** For {@code --json}. It must come before anything takes hold of the streams. */
  public void useJson() {
    JsonOutput output = new JsonOutput(rawOut, err);
    json = Optional.of(output);
    rawOut = output.text();
    out = new PrintWriter(new OutputStreamWriter(rawOut, StandardCharsets.UTF_8), true);
    err = output.complaints();
  }

  public boolean wantsJson() {
    return json.isPresent();
  }

  /** Adds fields to the command's JSON object. Without {@code --json} they are not worked out. */
  public void report(Consumer<Json> fields) {
    if (json.isPresent()) {
      json.get().report(fields);
    }
  }

  /** For a command that prints JSON as it goes, an object to a line. Its result is the last. */
  public OutputStream jsonLines() {
    return json.orElseThrow().lines();
  }

  /** With {@code --json}, prints one such line at once. */
  public void announce(Consumer<Json> fields) {
    if (json.isPresent()) {
      PrintWriter lines = new PrintWriter(jsonLines(), false, StandardCharsets.UTF_8);
      lines.print(Json.of(fields) + "\n");
      lines.flush();
    }
  }

  /** Says why the command cannot go on. */
  public void fail(String message) {
    out.flush();
    err.println(message);
    json.ifPresent(output -> output.fail(message));
  }

  /** Writes what is left, and the JSON object. */
  public void finish() {
    out.flush();
    try {
      if (json.isPresent()) {
        json.get().finish(ExitStatus.ofCode(outcome.getNow(ExitStatus.BAD_INPUT.code())));
      }
    } catch (IOException e) {
      err.println("error: cannot write the output: " + FileErrors.reason(e));
    }
    err.flush();
  }

  /**
   * Ends the JSON of a command that the process will not wait for. A reader that has stalled gets
   * only a moment.
   */
  public ExitStatus abandon() {
    abandoned = true;
    json.ifPresent(
        output ->
            CompletableFuture.runAsync(output::interrupt, Terminal::inBackground)
                .completeOnTimeout(null, 2, TimeUnit.SECONDS)
                .join());
    return ExitStatus.INTERRUPTED;
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "Canbench terminal");
    thread.setDaemon(true);
    thread.start();
  }

  public InputStream rawIn() {
    return rawIn;
  }

  /** For output in bulk. Unlike {@link #out}, it throws once nobody reads any more. */
  public OutputStream rawOut() {
    return rawOut;
  }

  /** What the user types, as it comes. */
  public Stream<String> lines() {
    return in.lines();
  }

  /**
   * Empty at the end of the input. A read cannot be called off, so one whose question was withdrawn
   * serves the next.
   */
  public synchronized CompletableFuture<Optional<String>> nextLine() {
    if (reading.isDone()) {
      reading = CompletableFuture.supplyAsync(() -> lines().findFirst(), Terminal::inBackground);
    }
    return reading.copy();
  }

  public boolean isInterrupted() {
    return cancellation.isRequested();
  }

  /**
   * The next line, or empty text at the end of the input. Throws a CancellationException on Ctrl-C.
   */
  public String ask(String question) {
    err.print(question);
    err.flush();
    CompletableFuture<String> answer = nextLine().thenApply(line -> line.orElse(""));
    CompletableFuture.anyOf(answer, interruption).join();
    if (isInterrupted()) {
      throw new CancellationException();
    }
    err.print(System.console() == null ? "\n" : "");
    return answer.join();
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  public void warn(String text) {
    err.println("warning: " + text);
  }

  /** Created on first use, since many commands do without it. */
  public Language language() {
    return language.get();
  }

  public Installation installation() {
    return new Installation(this::language, Instruments.behaviours(), adapters);
  }

  /**
   * From here on, an interruption prints this line and waits for the command to wind down. After an
   * earlier one, nothing would wait, so this throws a CancellationException.
   */
  public Cancellation guardAgainstInterruption(String line) {
    if (abandoned) {
      throw new CancellationException();
    }
    farewell = line;
    return cancellation;
  }

  /** Asks the command to stop. Returns whether the process must wait for it. */
  public boolean interrupt() {
    cancellation.request();
    interruption.complete(null);
    if (farewell != null) {
      // Nobody may be reading, and the process must still end.
      CompletableFuture.runAsync(() -> err.println(farewell));
    }
    return farewell != null;
  }

  /**
   * Completes with the exit status once the command's work is done; its output may still be stuck.
   */
  public CompletableFuture<Integer> outcome() {
    return outcome;
  }
}
