package org.canbench.cli.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.canbench.cli.terminal.Terminal;
import org.junit.jupiter.api.Test;

class TerminalTest {
  @Test
  void anInterruptionThatWaitsForNothingStillEndsTheJson() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), out, new PrintWriter(Writer.nullWriter()));
    terminal.useJson();
    OutputStream lines = terminal.jsonLines();
    for (String piece : List.of("{\"frame\"", ":1}\n{\"fra")) {
      lines.write(piece.getBytes(StandardCharsets.UTF_8));
    }
    assertFalse(terminal.interrupt());
    terminal.abandon();
    lines.write("me\":2}\n".getBytes(StandardCharsets.UTF_8));
    terminal.finish();
    assertEquals(
        "{\"frame\":1}\n"
            + "{\"exitStatus\":130,\"outcome\":\"interrupted\",\"error\":null,\"messages\":[]}\n",
        out.toString(StandardCharsets.UTF_8));
    assertThrows(CancellationException.class, () -> terminal.guardAgainstInterruption("Late."));
  }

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
