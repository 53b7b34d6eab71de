package org.canbench.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** What another program printed, and how it ended. */
public record Command(int status, String out, String err) {
  private static final int PATIENCE_SECONDS = 120;

  public static Command run(String... words) throws IOException, InterruptedException {
    Path out = Files.createTempFile("out", ".txt");
    Path err = Files.createTempFile("err", ".txt");
    try {
      Process process =
          new ProcessBuilder(words)
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      boolean ended = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
      process.destroyForcibly();
      assertTrue(ended, words[0] + " did not end");
      return new Command(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Skips the test, as {@link Checkout#require} does, unless the probe succeeds. */
  public static void requirePeer(String name, String... probe) throws InterruptedException {
    boolean present;
    try {
      present = run(probe).status() == 0;
    } catch (IOException e) {
      present = false;
    }
    Checkout.require(present, name + " is not installed");
  }
}
