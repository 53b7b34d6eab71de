package org.canbench.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Starts processes in one folder and without a display, and kills them at the end. */
final class Shell implements AutoCloseable {
  static final Path HOME = Path.of(System.getProperty("canbench.home")).normalize();
  static final Path CHECKOUT = Path.of(System.getProperty("canbench.checkout")).normalize();
  static final Path EXAMPLE = HOME.resolve("examples/ripple-sweep");

  private final Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private final List<Process> started = new ArrayList<>();

  Shell(Path folder) {
    this.folder = folder;
    export("CANBENCH_STATE", folder.resolve(".state").toString());
  }

  Path folder() {
    return folder;
  }

  void export(String name, String value) {
    environment.put(name, value);
  }

  Running start(String... words) throws IOException {
    Path log = Files.createTempFile(folder, "output", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().keySet().removeAll(List.of("DISPLAY", "WAYLAND_DISPLAY"));
    builder.environment().putAll(environment);
    started.add(0, builder.start());
    return new Running(started.get(0), log);
  }

  /** Started in the background, a process inherits an ignored SIGINT; a terminal's does not. */
  Running canbench(String... arguments) throws IOException {
    return start(
        Stream.concat(
                Stream.of(
                    "perl",
                    "-e",
                    "$SIG{INT} = $SIG{HUP} = 'DEFAULT'; exec @ARGV",
                    HOME + "/canbench"),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  void signal(Running target, String signal) throws IOException, InterruptedException {
    start("sh", "-c", "kill -" + signal + " " + target.process().pid()).process().waitFor();
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.destroy();
      process.onExit().join();
    }
  }
}
