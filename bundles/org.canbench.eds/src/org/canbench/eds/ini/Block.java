package org.canbench.eds.ini;

import java.util.ArrayList;
import java.util.List;
import org.canbench.model.Key;
import org.canbench.model.od.Keyed;

/** A heading and the lines up to the next one. The first block of a file has no heading. */
final class Block {
  final String name;
  final List<Line> lines = new ArrayList<>();

  /** What the block describes; for a compact list, the array. Null before the first heading. */
  Keyed owner;

  /** For a section such as [2000Value], the key that it lists. */
  Key listedKey;

  Block(String name) {
    this.name = name;
  }

  int line() {
    return lines.get(0).number;
  }

  /** Comments after the last key usually introduce the next block, so they are not part of this. */
  int bodySize() {
    int size = lines.size();
    while (size > 1 && lines.get(size - 1).key.isEmpty()) {
      size--;
    }
    return size;
  }
}
