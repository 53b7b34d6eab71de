package org.canbench.acceptance;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;

/** A started process, whose standard output and errors go to one file. */
record Running(Process process, Path log) {
  static ConditionFactory patiently() {
    return await().atMost(Duration.ofSeconds(90)).pollInSameThread();
  }

  String output() {
    try {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives the first match. */
  Matcher awaitOutput(String pattern) {
    Pattern wanted = Pattern.compile(pattern);
    patiently().until(() -> !process.isAlive() || wanted.matcher(output()).find());
    Matcher match = wanted.matcher(output());
    assertTrue(match.find(), this::output);
    return match;
  }

  /** Gives all that it wrote. */
  String endsWith(int status) throws InterruptedException {
    assertEquals(status, process.waitFor(), this::output);
    return output();
  }
}
