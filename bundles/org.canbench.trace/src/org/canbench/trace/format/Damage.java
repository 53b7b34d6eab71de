package org.canbench.trace.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** The lines or records of a file that could not be read. */
public final class Damage {
  /** So many are told in full. */
  public static final int SHOWN = 5;

  private final String file;
  private final List<String> first = new CopyOnWriteArrayList<>();
  private final Set<String> notes = new CopyOnWriteArraySet<>();
  private final LongSupplier frames;
  private long count;

  /** {@code frames} tells how many have been read so far. */
  Damage(String file, LongSupplier frames) {
    this.file = file;
    this.frames = frames;
  }

  /** Says how something was read that the file leaves in doubt. Nothing was skipped for it. */
  public void note(String doubt) {
    notes.add(file + ": note: " + doubt);
  }

  public void addLine(long number, String reason, Supplier<String> text) {
    if (count++ < SHOWN) {
      first.add(file + ":" + number + ": warning: skipped, " + reason + ": " + text.get());
    }
  }

  public void add(String reason) {
    if (count++ < SHOWN) {
      first.add(file + ": warning: after frame " + frames.getAsLong() + ", " + reason);
    }
  }

  public long count() {
    return count;
  }

  /** The first few in full, the number of the rest, and the notes. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(first);
    if (count > SHOWN) {
      lines.add(file + ": warning: " + (count - SHOWN) + " more skipped");
    }
    lines.addAll(notes);
    return lines;
  }
}
