package org.canbench.trace.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.canbench.trace.format.text.BadLine;
import org.canbench.trace.format.text.Line;

/** Gives the same string for the same name, so that no line makes a new one. */
public final class BusNames {
  public static final int MOST = 256;

  private record Known(byte[] bytes, String name) {
    boolean isAt(byte[] text, int from, int to) {
      boolean same = to - from == bytes.length;
      for (int i = 0; same && i < bytes.length; i++) {
        same = bytes[i] == text[from + i];
      }
      return same;
    }
  }

  private final List<Known> known = new ArrayList<>();
  private Known last = new Known(new byte[0], "");

  public String of(Line line, int from, int to) throws BadLine {
    if (!last.isAt(line.bytes, from, to)) {
      last = find(line, from, to);
    }
    return last.name;
  }

  private Known find(Line line, int from, int to) throws BadLine {
    for (int i = 0; i < known.size(); i++) {
      if (known.get(i).isAt(line.bytes, from, to)) {
        return known.get(i);
      }
    }
    String name = line.text(from, to);
    BadLine.require(
        name.length() <= 100 && name.chars().noneMatch(Character::isISOControl), "no bus name");
    requireRoom(known.size());
    known.add(new Known(Arrays.copyOfRange(line.bytes, from, to), name));
    return known.get(known.size() - 1);
  }

  /** Refuses one more than so many. */
  public static void requireRoom(int buses) throws BadLine {
    BadLine.require(buses < MOST, "more than " + MOST + " buses");
  }
}
