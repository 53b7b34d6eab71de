package org.canbench.report;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Where results go. A path with {unit}, {date} or {time} gives each run a new folder; any other is
 * used as it is.
 */
public record ResultFolder(Path pattern) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(unit|date|time)\\}");
  private static final Pattern BRACED = Pattern.compile("\\{\\w+\\}");
  private static final Pattern WINDOWS_DEVICE =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");
  private static final int LONGEST_NAME = 60;

  public static boolean isNewForEachRun(String path) {
    return PLACEHOLDER.matcher(path).find();
  }

  boolean isNewForEachRun() {
    return isNewForEachRun(pattern.toString());
  }

  boolean namesUnit() {
    return pattern.toString().contains("{unit}");
  }

  /** Words in braces that are not filled in, and so are likely mistakes. */
  List<String> unknownWords() {
    return BRACED
        .matcher(pattern.toString())
        .results()
        .map(MatchResult::group)
        .filter(word -> !PLACEHOLDER.matcher(word).matches())
        .toList();
  }

  /** The folder below which all runs lie. */
  public Path root() {
    Path root = pattern.toAbsolutePath();
    while (isNewForEachRun(root.toString())) {
      root = root.getParent();
    }
    return root;
  }

  /** Creating a folder is atomic, so no two runs get the same, even from different machines. */
  Path create(Optional<String> unit, ZonedDateTime started) throws IOException {
    if (!isNewForEachRun()) {
      return Files.isDirectory(pattern) ? pattern : Files.createDirectories(pattern);
    }
    Path wanted = filledIn(unit, started);
    Path parent = wanted.toAbsolutePath().getParent();
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    for (int number = 1; ; number++) {
      try {
        return Files.createDirectory(
            number == 1 ? wanted : wanted.resolveSibling(wanted.getFileName() + "-" + number));
      } catch (FileAlreadyExistsException e) {
        continue;
      }
    }
  }

  /** For a run that has learnt its unit on the way. Its files must be closed. */
  Path rename(Path folder, String unit, ZonedDateTime started) throws IOException {
    Path target = create(Optional.of(unit), started);
    try {
      return Files.move(folder, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // Windows does not rename onto an empty folder.
      Files.delete(target);
      return Files.move(folder, target);
    }
  }

  private Path filledIn(Optional<String> unit, ZonedDateTime started) {
    return Path.of(
        PLACEHOLDER
            .matcher(pattern.toString())
            .replaceAll(
                word ->
                    switch (word.group(1)) {
                      case "unit" -> unit.map(ResultFolder::asName).orElse("unknown");
                      case "date" -> started.toLocalDate().toString();
                      default ->
                          DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT)
                              .format(started);
                    }));
  }

  /** A name that every file system takes, and that neither leaves its folder nor hides in it. */
  private static String asName(String serial) {
    String plain = serial.replaceAll("[^A-Za-z0-9._-]", "_");
    String name =
        plain
            .substring(0, Math.min(plain.length(), LONGEST_NAME))
            .replaceAll("^[.-]|\\.$|\\.(?=\\.)|(?<=\\.)\\.", "_");
    return WINDOWS_DEVICE.matcher(name).matches() ? "_" + name : name;
  }
}
