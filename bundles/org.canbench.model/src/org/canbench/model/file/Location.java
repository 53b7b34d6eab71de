package org.canbench.model.file;

import java.nio.file.Path;

/** A place in a file. Lines and columns count from 1. */
public record Location(String file, int line, int column) {
  public static Location startOf(String file) {
    return new Location(file, 1, 1);
  }

  /** The path as short as it can be from the working directory. */
  public static String nameOf(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    Path here = Path.of("").toAbsolutePath();
    boolean below = absolute.startsWith(here) && !absolute.equals(here) && here.getParent() != null;
    return (below ? here.relativize(absolute) : absolute).toString();
  }

  @Override
  public String toString() {
    return file + ":" + line + ":" + column;
  }
}
