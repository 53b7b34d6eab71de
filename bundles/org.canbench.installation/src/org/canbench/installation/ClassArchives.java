package org.canbench.installation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Has Java write the archives of parsed classes that shorten the start. An archive fits only one
 * runtime, and before Java 21 only one folder, so not every package can bring them along.
 */
public final class ClassArchives {
  /** Keeps commands that end at the same moment from all writing the archive. */
  private static final Duration BETWEEN_TRIES = Duration.ofMinutes(10);

  private final Path home;
  private final Path start;

  private ClassArchives(Path home) {
    this.home = home;
    start = home.resolve("start");
  }

  /** Empty unless a start script began this process, from a folder that may be written. */
  public static Optional<ClassArchives> ofInstallation() {
    String home = System.getProperty("canbench.home");
    if (home == null) {
      return Optional.empty();
    }
    Path list = Path.of(home, "start", "commands.classlist");
    return Files.exists(list) && Files.isWritable(list.getParent())
        ? Optional.of(new ClassArchives(Path.of(home)))
        : Optional.empty();
  }

  /** Writes the commands' archive in the background, if this process had to start without it. */
  public void prepareCommands() {
    Path archive = start.resolve("commands.jsa");
    // The user's own options may rule out an archive that is in order.
    boolean inOrder =
        System.getProperty("java.vm.info", "").contains("sharing")
            || System.getenv("CANBENCH_JAVA_OPTIONS") != null;
    if (inOrder && Files.exists(archive) || !mayTry("commands.tried")) {
      return;
    }
    if (Files.exists(archive)) {
      // What outdated the one has outdated the other.
      start.resolve("workbench.jsa").toFile().delete();
    }
    dump(
        List.of(
            "@" + start.resolve("commands.options"),
            "-XX:SharedClassListFile=" + start.resolve("commands.classlist"),
            "-XX:SharedArchiveFile=" + archive,
            "-cp",
            start.resolve("commands.jar").toString()));
  }

  /** A runtime that was linked on another system lacks the archive that the workbench's needs. */
  public void prepareRuntime() {
    Path runtime = home.resolve("runtime");
    boolean prepared =
        Stream.of("bin", "lib")
            .anyMatch(folder -> Files.exists(runtime.resolve(folder + "/server/classes.jsa")));
    if (Files.isDirectory(runtime) && !prepared && mayTry("runtime.tried")) {
      dump(List.of());
    }
  }

  private boolean mayTry(String name) {
    Path mark = start.resolve(name);
    try {
      if (Files.exists(mark)
          && Files.getLastModifiedTime(mark)
              .toInstant()
              .isBefore(Instant.now().minus(BETWEEN_TRIES))) {
        Files.delete(mark);
      }
      Files.createFile(mark);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private void dump(List<String> options) {
    Path programs = Path.of(System.getProperty("java.home"), "bin");
    // On Windows, java.exe would open a console.
    Path java =
        programs.resolve(Files.exists(programs.resolve("javaw.exe")) ? "javaw.exe" : "java");
    try {
      new ProcessBuilder(
              Stream.concat(Stream.of(java.toString(), "-Xshare:dump"), options.stream()).toList())
          .directory(start.toFile())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      // Without the archive, Canbench only starts more slowly.
    }
  }
}
