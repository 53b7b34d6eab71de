package org.canbench.ui.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.canbench.report.RunArchive;
import org.canbench.report.StoredRun;
import org.canbench.report.TestSummary;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.Platform;
import org.osgi.framework.FrameworkUtil;

/** The runs that the workspace keeps, and result folders that the user has opened. */
final class EarlierRuns {
  private static final RunArchive ARCHIVE =
      new RunArchive(
          Platform.getStateLocation(FrameworkUtil.getBundle(EarlierRuns.class))
              .toPath()
              .resolve("runs"));
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("d MMM HH:mm:ss", Locale.ENGLISH)
          .withZone(ZoneId.systemDefault());

  /** A line of the lists. */
  record Entry(Path folder, String label) {}

  private final Map<Path, Entry> known = new HashMap<>();
  private final Map<Path, StoredRun> loaded = new HashMap<>();

  static void keep(Path results) {
    try {
      ARCHIVE.keep(results);
    } catch (IOException e) {
      Shared.logError("Cannot keep a copy of " + results, e);
    }
  }

  static String timeOf(StoredRun run) {
    return TIME.format(run.ended());
  }

  /** Those opened come first, and then the kept ones from new to old. Reads files. */
  List<Entry> list(List<Path> opened) {
    List<Path> folders = new ArrayList<>(opened);
    try {
      folders.addAll(ARCHIVE.runs());
    } catch (IOException e) {
      Shared.logError("Cannot list the earlier runs", e);
    }
    known.keySet().retainAll(folders);
    return folders.stream()
        .distinct()
        .map(folder -> known.computeIfAbsent(folder, EarlierRuns::entryOf))
        .toList();
  }

  private static Entry entryOf(Path folder) {
    try {
      StoredRun run = StoredRun.outline(folder);
      List<String> files =
          run.tests().stream()
              .map(test -> test.location().file().replaceFirst(".*[/\\\\]", ""))
              .distinct()
              .toList();
      return new Entry(
          folder,
          String.join(
              " · ",
              timeOf(run),
              files.size() == 1 ? files.get(0) : files.size() + " files",
              TestSummary.tally(run.tests()) + " (" + run.mode() + ")"));
    } catch (IOException e) {
      return new Entry(folder, folder.getFileName() + " · cannot be read");
    }
  }

  /** Reads files, unless it still has that run. */
  StoredRun load(Path folder) throws IOException {
    if (!loaded.containsKey(folder)) {
      loaded.put(folder, StoredRun.read(folder));
    }
    return loaded.get(folder);
  }

  void forgetAllBut(Collection<Path> folders) {
    loaded.keySet().retainAll(folders);
  }
}
