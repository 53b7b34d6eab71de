package org.canbench.runner.result;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** The lines of a test in bounded memory: of very many, the first and the last. */
public final class LogLines {
  private static final int CHARACTERS_AT_EACH_END = 250_000;
  private static final int LONGEST_LINE = 10_000;
  private static final int LINE_OVERHEAD = 30;

  private final List<String> first = new ArrayList<>();
  private final Deque<String> last = new ArrayDeque<>();
  private int firstSize;
  private int lastSize;
  private long leftOut;

  public void add(String text) {
    String line = text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "…" : text;
    if (firstSize < CHARACTERS_AT_EACH_END) {
      first.add(line);
      firstSize += line.length() + LINE_OVERHEAD;
      return;
    }
    last.add(line);
    lastSize += line.length() + LINE_OVERHEAD;
    while (lastSize > CHARACTERS_AT_EACH_END) {
      lastSize -= last.remove().length() + LINE_OVERHEAD;
      leftOut++;
    }
  }

  public List<String> lines() {
    List<String> all = new ArrayList<>(first);
    if (leftOut > 0) {
      all.add(String.format(Locale.ROOT, "… %,d lines are left out here …", leftOut));
    }
    all.addAll(last);
    return List.copyOf(all);
  }
}
