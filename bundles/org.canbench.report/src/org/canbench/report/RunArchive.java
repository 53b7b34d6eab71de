package org.canbench.report;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.trace.format.MessageLog;

/** Keeps copies of the newest result folders, each in a numbered folder of its own. */
public record RunArchive(Path folder) {
  public static final int MOST_RUNS = 30;
  private static final long LARGEST_TRACE_BYTES = 20 << 20;
  private static final String UNFINISHED = "new";

  /** Returns the copy, and deletes the oldest runs. */
  public Path keep(Path results) throws IOException {
    Path copy = folder.resolve(UNFINISHED);
    delete(copy);
    Files.createDirectories(copy);
    for (String name :
        List.of(ReportedRun.JUNIT, ReportedRun.CSV, ReportedRun.HTML, ReportedRun.TRACE)) {
      if (!name.equals(ReportedRun.TRACE)
          || Files.size(results.resolve(name)) <= LARGEST_TRACE_BYTES) {
        Files.copy(results.resolve(name), copy.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    Path messages = MessageLog.fileOf(results.resolve(ReportedRun.TRACE)).orElseThrow();
    if (Files.exists(messages) && Files.size(messages) <= LARGEST_TRACE_BYTES) {
      Files.copy(
          messages, copy.resolve(messages.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
    }
    List<Path> earlier = runs();
    Path kept = folder.resolve(Long.toString(earlier.isEmpty() ? 1 : numberOf(earlier.get(0)) + 1));
    Files.move(copy, kept, StandardCopyOption.ATOMIC_MOVE);
    for (Path old : earlier.stream().skip(MOST_RUNS - 1).toList()) {
      delete(old);
    }
    return kept;
  }

  /** The newest first. */
  public List<Path> runs() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(run -> run.getFileName().toString().matches("\\d{1,15}"))
          .sorted(Comparator.comparingLong(RunArchive::numberOf).reversed())
          .toList();
    }
  }

  private static long numberOf(Path run) {
    return Long.parseLong(run.getFileName().toString());
  }

  private static void delete(Path run) throws IOException {
    if (Files.exists(run)) {
      MoreFiles.deleteRecursively(run, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
