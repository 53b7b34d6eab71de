package org.canbench.ui;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.TextFile;

/** Finds the benches that a user is likely to mean. */
public final class LikelyBenches {
  private static final Pattern IMPORT = Pattern.compile("(?m)^\\h*import\\h+\"([^\"\\r\\n]+)\"");
  private static final int MOST_MEGABYTES = 4;

  private LikelyBenches() {}

  /**
   * The likeliest first: those that these files are or import, then those that the sequences beside
   * them import, and then the other benches there.
   */
  public static List<Path> around(List<Path> filesOrFolders) {
    List<Path> beside = filesOrFolders.stream().flatMap(LikelyBenches::beside).toList();
    Set<Path> reached = new LinkedHashSet<>();
    Stream.of(filesOrFolders.stream(), only("seq", beside.stream()), only("bench", beside.stream()))
        .flatMap(files -> files)
        .forEach(file -> reach(file, reached));
    return only("bench", reached.stream()).toList();
  }

  private static Stream<Path> only(String extension, Stream<Path> files) {
    return files.filter(file -> FileNames.extensionOf(file.toString()).equals(extension));
  }

  private static Stream<Path> beside(Path path) {
    Path folder = Files.isDirectory(path) ? path : path.getParent();
    return Stream.ofNullable(folder.toFile().list())
        .flatMap(Stream::of)
        .sorted()
        .map(folder::resolve);
  }

  /** Goes by the text, which is quick and also works on a file with errors. */
  private static void reach(Path file, Set<Path> reached) {
    if (!Files.isRegularFile(file)
        || !reached.add(file)
        || !FileNames.extensionOf(file.toString()).equals("seq")) {
      return;
    }
    try (InputStream input = Files.newInputStream(file)) {
      IMPORT
          .matcher(TextFile.decode(TextFile.readAtMost(input, MOST_MEGABYTES)).text())
          .results()
          .map(found -> file.resolveSibling(found.group(1).replace('\\', '/')).normalize())
          .forEach(imported -> reach(imported, reached));
    } catch (IOException | InvalidPathException e) {
      // Such a file leads to no bench; its editor says what is wrong with it.
    }
  }
}
