package org.canbench.installation.live;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.TextFile;

/**
 * A file with one entry on each line. Comments, blank lines and lines that cannot be understood
 * stay as they are when it is changed.
 */
public record TextList(TextFile file) {
  public static final TextList EMPTY =
      new TextList(new TextFile("", StandardCharsets.UTF_8, false));
  private static final int MOST_MEGABYTES = 1;
  private static final int MOST_ENTRIES = 1000;

  /** An entry without its comment. Lines count from 1. */
  public record Line(int number, String text) {}

  public static TextList read(Path path) throws IOException {
    try (InputStream input = Files.newInputStream(path)) {
      TextList list = new TextList(TextFile.decode(TextFile.readAtMost(input, MOST_MEGABYTES)));
      if (list.entries().size() > MOST_ENTRIES) {
        throw new IOException("the list has more than the limit of " + MOST_ENTRIES + " entries");
      }
      return list;
    }
  }

  public void write(Path path) throws IOException {
    AtomicFile.write(path, file.encode());
  }

  public List<Line> entries() {
    List<String> lines = file.text().lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> new Line(i + 1, entryOf(lines.get(i))))
        .filter(line -> !line.text().isEmpty())
        .toList();
  }

  /** Text that was pasted from a document may have unusual spaces, and DOS marks a file's end. */
  private static String entryOf(String line) {
    return line.substring(0, commentStart(line)).replaceAll("[\\h\\x1A]+", " ").strip();
  }

  private static int commentStart(String line) {
    boolean quoted = false;
    for (int i = 0; i < line.length(); i++) {
      quoted ^= line.charAt(i) == '"';
      if (!quoted && line.startsWith("//", i)) {
        return i;
      }
    }
    return line.length();
  }

  /** Throws an IllegalArgumentException if the list is full. */
  public TextList with(String entry) {
    if (entries().size() >= MOST_ENTRIES) {
      throw new IllegalArgumentException("a list may have " + MOST_ENTRIES + " entries at most");
    }
    return edited(lines -> lines.add(entry));
  }

  public TextList replacing(Line line, String entry) {
    return edited(
        lines -> {
          String old = lines.get(line.number() - 1);
          lines.set(line.number() - 1, (entry + "  " + old.substring(commentStart(old))).strip());
        });
  }

  public TextList without(Collection<Line> gone) {
    return edited(
        lines ->
            gone.stream()
                .sorted(Comparator.comparingInt(Line::number).reversed())
                .forEach(line -> lines.remove(line.number() - 1)));
  }

  private TextList edited(Consumer<List<String>> edit) {
    List<String> lines = new ArrayList<>(file.text().lines().toList());
    edit.accept(lines);
    String end = file.text().contains("\r\n") ? "\r\n" : "\n";
    return new TextList(
        file.withText(lines.stream().map(line -> line + end).collect(Collectors.joining())));
  }
}
