package org.canbench.eds.ini;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.canbench.model.Entries;
import org.canbench.model.FileLayout;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.SubObject;

/** The lines of an EDS or DCF, with a gap wherever the model holds the value. */
public final class IniLayout implements FileLayout {
  private final List<Block> blocks;
  private Map<Keyed, Map<String, Integer>> lineNumbers;

  IniLayout(List<Block> blocks) {
    this.blocks = blocks;
  }

  /** For a file that has never been written. */
  public static IniLayout blank() {
    return new IniLayout(List.of(new Block("")));
  }

  @Override
  public String write(DeviceFile file) {
    return new IniWriter(blocks, file).write();
  }

  @Override
  public synchronized int lineOf(Keyed owner, String key) {
    if (lineNumbers == null) {
      lineNumbers = new HashMap<>();
      for (Block block : blocks.subList(1, blocks.size())) {
        if (block.listedKey == null) {
          numbersOf(block.owner).putIfAbsent("", block.line());
        }
        block.lines.stream()
            .filter(line -> line.owner != null && !line.isOverridden())
            .forEach(line -> numbersOf(line.owner).put(line.ownerKey, line.number));
      }
    }
    Map<String, Integer> numbers = lineNumbers.getOrDefault(owner, Map.of());
    Integer number = numbers.getOrDefault(key.toLowerCase(Locale.ROOT), numbers.get(""));
    return number != null
        ? number
        : owner instanceof SubObject sub ? lineOf(Entries.objectOf(sub), key) : 1;
  }

  private Map<String, Integer> numbersOf(Keyed owner) {
    return lineNumbers.computeIfAbsent(owner, key -> new HashMap<>());
  }

  @Override
  public List<String> extras() {
    long comments =
        blocks.stream()
            .flatMap(block -> block.lines.stream().skip(block.owner == null ? 0 : 1))
            .filter(
                line ->
                    line.key.isEmpty()
                        ? !line.before.isBlank()
                        : !line.after.isBlank() || line.isOverridden())
            .count();
    return comments == 0
        ? List.of()
        : List.of(
            "comments, stray text and overridden keys, on "
                + comments
                + (comments == 1 ? " line" : " lines"));
  }
}
