package org.canbench.eds.ini;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.eds.edit.Compact;
import org.canbench.eds.edit.ObjectList;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.SubObject;

/** Fills a layout's gaps from the model, drops the lines of what is gone, and adds what is new. */
final class IniWriter {
  private static final String LIST_COUNT = "NrOfEntries";

  /** A key of one owner, in lower case. */
  private record Slot(Keyed owner, String key) {
    static Slot of(Keyed owner, String key) {
      return new Slot(owner, key.toLowerCase(Locale.ROOT));
    }
  }

  private record ListId(Keyed array, Key key) {}

  private final List<Block> blocks;
  private final DeviceFile file;
  private final StringBuilder out = new StringBuilder();
  private final String lineEnd;
  private final Map<Slot, String> values = new HashMap<>();
  private final Set<Keyed> present = new HashSet<>();
  private final Set<Slot> placed = new HashSet<>();
  private final Map<Keyed, Block> lastBlocks = new HashMap<>();
  private final Map<ListId, Block> listBlocks = new HashMap<>();

  IniWriter(List<Block> blocks, DeviceFile file) {
    this.blocks = blocks;
    this.file = file;
    lineEnd =
        blocks.stream()
            .flatMap(block -> block.lines.stream())
            .map(line -> line.before + line.after)
            .filter(text -> text.endsWith("\n") || text.endsWith("\r"))
            .map(text -> text.endsWith("\r\n") ? "\r\n" : text.substring(text.length() - 1))
            .findFirst()
            .orElse("\r\n");
    Keys.owners(file)
        .forEach(
            owner -> {
              present.add(owner);
              Keys.all(owner).forEach((key, value) -> values.put(Slot.of(owner, key), value));
            });
    for (Block block : blocks) {
      if (block.listedKey == null) {
        lastBlocks.put(block.owner, block);
      } else {
        listBlocks.put(new ListId(block.owner, block.listedKey), block);
      }
    }
    blocks.forEach(
        block ->
            block.lines.stream()
                .filter(line -> line.owner != null && !line.isOverridden() && isKept(line))
                .forEach(line -> placed.add(new Slot(line.owner, line.ownerKey))));
  }

  String write() {
    Map<Optional<Block>, List<Runnable>> additions = placeAdditions();
    for (Block block : blocks) {
      int body = block.owner == null ? 0 : block.bodySize();
      List<Line> tail = block.lines.subList(body, block.lines.size());
      if (block.owner != null
          && !(present.contains(block.owner) && writeBody(block, block.lines.subList(0, body)))) {
        tail = tail.stream().dropWhile(line -> line.before.isBlank()).toList();
      }
      additions.getOrDefault(Optional.of(block), List.of()).forEach(Runnable::run);
      tail.forEach(line -> out.append(line.before));
    }
    additions.getOrDefault(Optional.empty(), List.of()).forEach(Runnable::run);
    return out.toString();
  }

  /** An entry that now gets a section of its own leaves the compact lists. */
  private boolean isKept(Line line) {
    return line.owner == null
        || values.containsKey(new Slot(line.owner, line.ownerKey)) && !needsSection(line.owner);
  }

  private boolean needsSection(Keyed owner) {
    return !lastBlocks.containsKey(owner) && !(owner instanceof Entry entry && entry.isImplied());
  }

  /** Each new section follows the one that would precede it in a tidy file; failing that, all. */
  private Map<Optional<Block>, List<Runnable>> placeAdditions() {
    List<Keyed> order =
        new ArrayList<>(
            file.getSections().stream().filter(section -> !ObjectList.isOne(section)).toList());
    for (ObjectList list : ObjectList.values()) {
      Facts.section(file, list.heading()).ifPresent(order::add);
      file.getObjects().stream()
          .filter(object -> ObjectList.of(object.getIndex()) == list)
          .sorted(Comparator.comparingInt(DictionaryObject::getIndex))
          .flatMap(Entries::withSubs)
          .forEach(order::add);
    }
    Map<Optional<Block>, List<Runnable>> additions = new HashMap<>();
    Optional<Block> anchor = Optional.empty();
    for (Keyed owner : order) {
      if (needsSection(owner)) {
        additions
            .computeIfAbsent(anchor, key -> new ArrayList<>())
            .add(() -> writeSection(Keys.headingOf(owner), Keys.all(owner)));
      } else if (lastBlocks.containsKey(owner)) {
        anchor = Optional.of(lastBlocks.get(owner));
      }
      if (owner instanceof DictionaryObject array && Compact.isCompact(array)) {
        additions.computeIfAbsent(anchor, key -> new ArrayList<>()).add(() -> writeNewLists(array));
      }
    }
    return additions;
  }

  /** Returns false for a compact list that has nothing left to say. */
  private boolean writeBody(Block block, List<Line> lines) {
    Map<String, String> added = new LinkedHashMap<>();
    Optional<String> count = Optional.empty();
    if (block.listedKey != null) {
      if (listBlocks.get(new ListId(block.owner, block.listedKey)) == block) {
        added.putAll(unlisted((DictionaryObject) block.owner, block.listedKey));
      }
      long items = lines.stream().filter(line -> ValueText.integer(line.key).isPresent()).count();
      long dropped = lines.stream().filter(line -> !isKept(line)).count();
      if (dropped > 0 || !added.isEmpty()) {
        if (items == dropped && added.isEmpty()) {
          return false;
        }
        count = Optional.of(Long.toString(items - dropped + added.size()));
      }
    } else if (lastBlocks.get(block.owner) == block) {
      added.putAll(Keys.all(block.owner));
      added.keySet().removeIf(key -> placed.contains(Slot.of(block.owner, key)));
    }
    for (Line line : lines) {
      if (isKept(line)) {
        String value =
            line.value == null
                ? values.get(new Slot(line.owner, line.ownerKey))
                : line.key.equalsIgnoreCase(LIST_COUNT) ? count.orElse(line.value) : line.value;
        out.append(line.before).append(value).append(line.after);
      }
    }
    added.forEach((key, value) -> writeLine(key + "=" + value));
    return true;
  }

  /** The elements of a compact array whose value for a key is neither implied nor listed yet. */
  private Map<String, String> unlisted(DictionaryObject array, Key key) {
    Map<String, String> items = new LinkedHashMap<>();
    for (SubObject sub : array.getSubObjects()) {
      if (sub.isImplied()
          && Compact.isCompact(array)
          && !placed.contains(Slot.of(sub, key.toString()))
          && !key.of(sub).equals(key.of(Compact.element(array, sub.getSubIndex())))) {
        items.put(Integer.toString(sub.getSubIndex()), key.of(sub));
      }
    }
    return items;
  }

  private void writeNewLists(DictionaryObject array) {
    Compact.LISTS.forEach(
        (key, suffix) -> {
          Map<String, String> items =
              listBlocks.containsKey(new ListId(array, key)) ? Map.of() : unlisted(array, key);
          if (!items.isEmpty()) {
            writeSection(
                Keys.headingOf(array) + suffix, Map.of(LIST_COUNT, Integer.toString(items.size())));
            items.forEach((subIndex, value) -> writeLine(subIndex + "=" + value));
          }
        });
  }

  private void writeSection(String heading, Map<String, String> keys) {
    if (!out.isEmpty()) {
      writeLine("");
    }
    writeLine("[" + heading + "]");
    keys.forEach((key, value) -> writeLine(key + "=" + value));
  }

  private void writeLine(String text) {
    if (!out.isEmpty() && "\r\n".indexOf(out.charAt(out.length() - 1)) < 0) {
      out.append(lineEnd);
    }
    out.append(text).append(lineEnd);
  }
}
