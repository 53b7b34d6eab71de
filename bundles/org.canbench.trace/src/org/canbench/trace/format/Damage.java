package org.canbench.trace.format;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The lines or records of a file that could not be read. */
public final class Damage {
  private static final int SHOWN = 5;

  private final String file;
  private final List<String> first = new CopyOnWriteArrayList<>();
  private long count;

  Damage(String file) {
    this.file = file;
  }

  public void addLine(long number, String reason, Supplier<String> text) {
    if (count++ < SHOWN) {
      first.add(file + ":" + number + ": warning: skipped, " + reason + ": " + text.get());
    }
  }

  public void add(String reason) {
    if (count++ < SHOWN) {
      first.add(file + ": warning: " + reason);
    }
  }

  public long count() {
    return count;
  }

  /** The first few in full, and the number of the rest. */
  public List<String> lines() {
    return count <= SHOWN
        ? List.copyOf(first)
        : Stream.concat(
                first.stream(), Stream.of(file + ": warning: " + (count - SHOWN) + " more skipped"))
            .toList();
  }
}
