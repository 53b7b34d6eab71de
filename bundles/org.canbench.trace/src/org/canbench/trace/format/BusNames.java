package org.canbench.trace.format;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.canbench.trace.format.text.BadLine;
import org.canbench.trace.format.text.Line;

/** Gives the same string for the same name, so that no line makes a new one. */
public final class BusNames {
  public static final int MOST = 256;

  private final Map<String, String> known = new HashMap<>();
  private byte[] lastBytes = new byte[0];
  private String last = "";

  public String of(Line line, int from, int to) throws BadLine {
    if (!Arrays.equals(lastBytes, 0, lastBytes.length, line.bytes, from, to)) {
      String name = line.text(from, to);
      if (!known.containsKey(name)) {
        BadLine.require(
            name.length() <= 100 && name.chars().noneMatch(Character::isISOControl), "no bus name");
        BadLine.require(known.size() < MOST, "more than " + MOST + " buses");
        known.put(name, name);
      }
      last = known.get(name);
      lastBytes = Arrays.copyOfRange(line.bytes, from, to);
    }
    return last;
  }
}
