package org.canbench.report.production;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.canbench.model.file.FileErrors;
import org.canbench.report.JsonReport;
import org.canbench.report.ReportedRun;

/** Finds the folders that hold a run, or the remains of one. Links are followed, each once. */
final class FolderSearch {
  private static final Set<String> RESULT_FILES =
      Set.of(
          JsonReport.FILE, ReportedRun.JUNIT, ReportedRun.CSV, ReportedRun.HTML, ReportedRun.TRACE);

  /** {@code real} is the same folder without any link in its path. */
  private record Folder(Path path, Path real) {}

  private final Deque<Folder> waiting = new ArrayDeque<>();
  private final Set<Path> seen = new HashSet<>();
  private final List<Path> found = new ArrayList<>();
  private final BiConsumer<Path, String> unreadable;

  private FolderSearch(BiConsumer<Path, String> unreadable) {
    this.unreadable = unreadable;
  }

  /** In the order of their names. */
  static List<Path> below(List<Path> roots, BiConsumer<Path, String> unreadable) {
    FolderSearch search = new FolderSearch(unreadable);
    roots.forEach(search::follow);
    while (!search.waiting.isEmpty()) {
      search.look(search.waiting.remove());
    }
    return search.found.stream().sorted().toList();
  }

  private void follow(Path link) {
    try {
      Path real = link.toRealPath();
      if (Files.isDirectory(real)) {
        waiting.add(new Folder(link, real));
      }
    } catch (IOException e) {
      complain(link, e);
    }
  }

  private void look(Folder folder) {
    if (!seen.add(folder.real)) {
      return;
    }
    boolean hasResults = false;
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder.path)) {
      for (Path entry : entries) {
        String name = entry.getFileName().toString();
        if (RESULT_FILES.contains(name)) {
          hasResults = true;
        } else {
          enter(entry, folder);
        }
      }
      if (hasResults) {
        found.add(folder.path);
      }
    } catch (IOException e) {
      complain(folder.path, e);
    } catch (DirectoryIteratorException e) {
      complain(folder.path, e.getCause());
    }
  }

  private void enter(Path entry, Folder parent) {
    if (Files.isSymbolicLink(entry)) {
      follow(entry);
    } else if (Files.isDirectory(entry)) {
      waiting.add(new Folder(entry, parent.real.resolve(entry.getFileName())));
    }
  }

  private void complain(Path folder, IOException cause) {
    unreadable.accept(folder, folder + ": " + FileErrors.reason(cause));
  }
}
