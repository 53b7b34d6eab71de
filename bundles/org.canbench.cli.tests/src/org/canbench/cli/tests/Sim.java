package org.canbench.cli.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.cli.CanbenchCommand;
import org.canbench.cli.terminal.Terminal;

/** {@code canbench sim} on a thread of this process, with a keyboard for faults. */
final class Sim implements AutoCloseable {
  final String uri;
  private final PipedOutputStream keyboard = new PipedOutputStream();
  private final Terminal terminal;
  private final BufferedReader screen;
  private final CompletableFuture<Integer> status = new CompletableFuture<>();

  Sim(String... arguments) throws IOException {
    Pipe pipe = Pipe.open();
    screen = new BufferedReader(Channels.newReader(pipe.source(), StandardCharsets.UTF_8));
    PrintWriter out =
        new PrintWriter(Channels.newWriter(pipe.sink(), StandardCharsets.UTF_8), true);
    terminal =
        new Terminal(new PipedInputStream(keyboard), Channels.newOutputStream(pipe.sink()), out);
    String[] words =
        Stream.concat(
                Stream.of("sim", "--serve", "127.0.0.1:0", "--interactive"), Stream.of(arguments))
            .toArray(String[]::new);
    new Thread(
            () -> {
              try (out) {
                status.complete(CanbenchCommand.execute(terminal, words));
              }
            })
        .start();
    uri = await("Serving ").replaceAll("Serving |/\\w+$", "");
  }

  private String await(String start) {
    return screen
        .lines()
        .peek(line -> assertFalse(line.startsWith("error"), line))
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow();
  }

  /** The URI of an instrument. They must be asked for in the order of the bench. */
  String instrument(String name) {
    return await("Serving " + name + "=").replaceFirst(".*=", "");
  }

  void inject(String fault) throws IOException {
    keyboard.write((fault + "\n").getBytes(StandardCharsets.UTF_8));
    keyboard.flush();
    await("ok: " + fault);
  }

  @Override
  public void close() throws IOException {
    terminal.interrupt();
    assertEquals(130, status.join());
    keyboard.close();
  }
}
