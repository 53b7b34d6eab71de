package org.canbench.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.canbench.cli.terminal.Terminal;
import org.canbench.runner.ExitStatus;
import org.canbench.transport.live.SignalHook;

/** The process around the commands: its streams, its signals and its exit status. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {

    PrintWriter err =
        new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
    Terminal terminal = new Terminal(System.in, new FileOutputStream(FileDescriptor.out), err);
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // Further signals have no effect while this runs.
    SignalHook.add(
        () -> {
          if (status.isDone()) {
            return;
          }
          boolean mustFinish = terminal.interrupt();
          Runtime.getRuntime().halt(mustFinish ? status.join() : ExitStatus.INTERRUPTED.code());
        });
    try {
      status.complete(CanbenchCommand.execute(terminal, arguments));
    } catch (OutOfMemoryError e) {
      err.println("error: out of memory; CANBENCH_JAVA_OPTIONS=-Xmx4g gives Java more");
    } finally {
      status.complete(ExitStatus.BAD_INPUT.code());
    }
    System.exit(status.join());
  }
}
