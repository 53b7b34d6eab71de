package org.canbench.installation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Location;

/** Expands the files and folders of a command line. */
public final class SourceFinder {
  private SourceFinder() {}

  /** Folders are searched to any depth, in the order of names, leaving out hidden ones. */
  public static List<Path> find(List<Path> paths, Set<String> extensions) throws BadInputException {
    String kinds =
        extensions.stream()
            .sorted()
            .map(extension -> "." + extension)
            .collect(Collectors.joining(", "));
    Set<Path> files = new LinkedHashSet<>();
    for (Path path : paths) {
      List<Path> found = new ArrayList<>();
      if (!Files.exists(path)) {
        throw BadInputException.unreadable(path, new NoSuchFileException(path.toString()));
      }
      collect(path, extensions, found);
      if (found.isEmpty()) {
        throw new BadInputException(
            Location.nameOf(path)
                + ": error: "
                + (Files.isDirectory(path)
                    ? "this folder has no file that ends in "
                    : "expected a file that ends in ")
                + kinds);
      }
      found.forEach(file -> files.add(file.toAbsolutePath().normalize()));
    }
    return List.copyOf(files);
  }

  private static void collect(Path path, Set<String> extensions, List<Path> found)
      throws BadInputException {
    if (!Files.isDirectory(path)) {
      if (extensions.contains(FileNames.extensionOf(path.toString()))) {
        found.add(path);
      }
      return;
    }
    try (Stream<Path> children = Files.list(path)) {
      for (Path child : children.sorted().toList()) {
        boolean linkedFolder = Files.isSymbolicLink(child) && Files.isDirectory(child);
        if (!child.getFileName().toString().startsWith(".") && !linkedFolder) {
          collect(child, extensions, found);
        }
      }
    } catch (IOException e) {
      throw BadInputException.unreadable(path, e);
    }
  }
}
