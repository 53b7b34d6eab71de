package org.canbench.testing;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Another program that runs beside a test, until the test closes it. */
public final class Background implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;
  private final StringBuilder said = new StringBuilder();

  public Background(String... words) throws IOException {
    process = new ProcessBuilder(words).redirectErrorStream(true).start();
    output = process.inputReader();
    // Also ends any read that waits for it.
    CompletableFuture.delayedExecutor(2, TimeUnit.MINUTES).execute(process::destroyForcibly);
  }

  /** Returns once it has printed a line with these words. */
  public static Background after(String sign, String... words) throws IOException {
    Background started = new Background(words);
    for (String line = ""; !line.contains(sign); ) {
      line = started.output.readLine();
      assertNotNull(line, () -> words[0] + " ended with: " + started.said);
      started.said.append(line).append('\n');
    }
    return started;
  }

  /** python-can, which answers each frame with the next identifier and reversed data. */
  public static Background pythonCanEcho(String kind, String place)
      throws IOException, InterruptedException {
    Command.requirePeer("python3-can", "/usr/bin/python3", "-c", "import can, serial");
    return after("ready", "/usr/bin/python3", Checkout.peer("python_can_echo.py"), kind, place);
  }

  public Process process() {
    return process;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
