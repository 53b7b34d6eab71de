package org.canbench.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.canbench.cli.terminal.Terminal;
import org.canbench.cli.terminal.WindowsConsole;
import org.canbench.installation.ClassArchives;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.live.SignalHook;

/** The process around the commands: its streams, its signals and its exit status. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    PrintWriter err =
        new PrintWriter(new OutputStreamWriter(WindowsConsole.err(), StandardCharsets.UTF_8), true);
    Terminal terminal = new Terminal(System.in, WindowsConsole.out(), err);
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // Further signals have no effect while this runs.
    SignalHook.add(
        () -> {
          if (status.isDone()) {
            return;
          }
          int code = terminal.interrupt() ? terminal.outcome().join() : terminal.abandon().code();
          if (terminal.outcome().isDone()) {
            // The last lines get a moment, but a reader that has stalled cannot hold the process.
            status.completeOnTimeout(code, 2, TimeUnit.SECONDS).join();
          }
          Runtime.getRuntime().halt(code);
        });
    try {
      status.complete(CanbenchCommand.execute(terminal, arguments));
    } catch (OutOfMemoryError e) {
      err.println("error: out of memory; CANBENCH_JAVA_OPTIONS=-Xmx4g gives Java more");
    } finally {
      terminal.outcome().complete(ExitStatus.BAD_INPUT.code());
      status.complete(terminal.outcome().join());
    }
    ClassArchives.ofInstallation().ifPresent(ClassArchives::prepareCommands);
    System.exit(status.join());
  }
}
