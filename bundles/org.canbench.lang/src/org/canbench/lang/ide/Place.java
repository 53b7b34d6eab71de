package org.canbench.lang.ide;

import java.nio.file.Path;
import org.canbench.model.file.Location;

/** A name in a file. Line and column count from 1. */
public record Place(Path file, int line, int column, int length) {
  public Location location() {
    return new Location(file.toString(), line, column);
  }
}
