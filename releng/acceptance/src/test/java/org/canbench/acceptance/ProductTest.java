package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The start script, the class path and the signals of the built product. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProductTest {
  private static final Path HOME = Path.of(System.getProperty("canbench.home"));
  private static final Path EXAMPLE = HOME.resolve("examples/ripple-sweep");

  @TempDir Path folder;
  private Process process;

  private void start(String... arguments) throws IOException {
    // Started in the background, a process inherits an ignored SIGINT; a terminal's does not.
    List<String> words =
        new ArrayList<>(
            List.of(
                "perl",
                "-e",
                "$SIG{INT} = 'DEFAULT'; exec @ARGV",
                HOME.resolve("canbench").toString()));
    words.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().keySet().removeAll(List.of("DISPLAY", "WAYLAND_DISPLAY"));
    process = builder.start();
  }

  private String output() throws IOException {
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  @AfterEach
  void stop() {
    process.destroyForcibly();
  }

  @Test
  void runsTheExampleWithoutADisplay() throws Exception {
    start("run", EXAMPLE.toString(), "--out", "my results");
    String output = output();
    assertEquals(0, process.waitFor(), output);
    assertTrue(output.startsWith("Simulated run"), output);
    assertTrue(
        Files.readString(folder.resolve("my results/report.html")).contains("data:image/png"));
  }

  @Test
  void findsEveryAdapterAndItsNativeCode() throws Exception {
    start("adapters");
    String output = output();
    assertEquals(0, process.waitFor(), output);
    for (String form : List.of("socketcan:INTERFACE", "slcan:PORT", "pcan:usbN", "socketcand://")) {
      assertTrue(output.contains(form), output);
    }
    assertFalse(output.contains("native code"), output);
  }

  @Test
  void saysWhyTheWorkbenchCannotOpen() throws Exception {
    start();
    assertTrue(output().contains("needs a display"));
    assertEquals(2, process.waitFor());
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM"})
  void aSignalEndsInTheSafeStateEvenWhenSentTwice(String signal) throws Exception {
    Files.copy(EXAMPLE.resolve("lab.bench"), folder.resolve("lab.bench"));
    Files.writeString(
        folder.resolve("endless.seq"),
        """
        import "lab.bench"
        test "t" {
          supply.start()
          sweep x in [1, 2] { check x > 0 }
          print "running"
          while true { wait 1 s }
        }\
        """);
    start("run", "endless.seq");
    BufferedReader output = process.inputReader();
    assertTrue(output.lines().anyMatch(line -> line.contains("running")));
    new ProcessBuilder(
            "sh", "-c", "kill -%1$s %2$d; kill -%1$s %2$d".formatted(signal, process.pid()))
        .start()
        .waitFor();
    List<String> rest = output.lines().toList();
    assertEquals(130, process.waitFor(), rest::toString);
    assertTrue(rest.contains("  supply: safe state confirmed"), rest::toString);
    assertTrue(
        Files.readString(folder.resolve("canbench-results/trace.log"))
            .endsWith("581#4B23200000000000\n"));
    assertTrue(
        Files.readString(folder.resolve("canbench-results/report.html"))
            .contains("data:image/png"));
  }
}
