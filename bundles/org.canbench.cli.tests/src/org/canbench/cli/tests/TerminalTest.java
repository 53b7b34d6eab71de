package org.canbench.cli.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.canbench.cli.terminal.Terminal;
import org.junit.jupiter.api.Test;

class TerminalTest {
  @Test
  void aWithdrawnQuestionDoesNotSwallowTheAnswerToTheNext() throws Exception {
    try (PipedOutputStream keys = new PipedOutputStream();
        PipedInputStream input = new PipedInputStream(keys)) {
      Terminal terminal =
          new Terminal(
              input, OutputStream.nullOutputStream(), new PrintWriter(Writer.nullWriter()));
      terminal.nextLine().cancel(false);
      CompletableFuture<Optional<String>> answer = terminal.nextLine();
      keys.write("no\n".getBytes(StandardCharsets.UTF_8));
      keys.flush();
      assertEquals(Optional.of("no"), answer.get(1, TimeUnit.MINUTES));
    }
  }
}
