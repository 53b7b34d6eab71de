package org.canbench.eds;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.canbench.eds.edit.ObjectList;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.Section;
import org.canbench.model.od.SubObject;

/** Compares device files by meaning: notation, order, comments, counts and lists play no part. */
public final class Diff {
  private static final Set<String> BOOKKEEPING = Set.of("subnumber", "compactsubobj", "compactpdo");
  private static final Set<Key> OF_A_VALUE =
      EnumSet.of(
          Key.DATA_TYPE,
          Key.ACCESS,
          Key.PDO_MAPPING,
          Key.DEFAULT_VALUE,
          Key.LOW_LIMIT,
          Key.HIGH_LIMIT);

  /** A key as written, and the text that all its notations have in common. */
  private record Stated(String key, String text, String meaning) {}

  private Diff() {}

  /** FileInfo is left out, since it is about the file and not the device. */
  public static List<Difference> ofDevices(DeviceFile before, DeviceFile after) {
    return between(before, after).stream()
        .filter(difference -> !difference.place().equalsIgnoreCase("[" + Facts.FILE_INFO + "]"))
        .toList();
  }

  public static List<Difference> between(DeviceFile before, DeviceFile after) {
    Map<String, Keyed> old = owners(before);
    Map<String, Keyed> now = owners(after);
    Set<String> headings = new TreeSet<>(old.keySet());
    headings.addAll(now.keySet());
    List<Difference> differences = new ArrayList<>();
    for (String heading : headings) {
      Optional<Keyed> left = Optional.ofNullable(old.get(heading));
      Optional<Keyed> right = Optional.ofNullable(now.get(heading));
      Keyed any = left.or(() -> right).orElseThrow();
      if (any instanceof Section || left.isPresent() && right.isPresent()) {
        compare(
            Keys.labelOf(any),
            left.map(Diff::keysOf).orElse(Map.of()),
            right.map(Diff::keysOf).orElse(Map.of()),
            differences);
      } else if (!(any instanceof SubObject sub)
          || (left.isPresent() ? now : old).containsKey(sortKey(Entries.objectOf(sub)))) {
        differences.add(
            new Difference(
                Keys.labelOf(any),
                "",
                left.map(entry -> Key.NAME.of((Entry) entry)),
                right.map(entry -> Key.NAME.of((Entry) entry))));
      }
    }
    return differences;
  }

  private static Map<String, Keyed> owners(DeviceFile file) {
    return Keys.owners(file)
        .filter(owner -> !ObjectList.isOne(owner))
        .collect(Collectors.toMap(Diff::sortKey, owner -> owner, (first, second) -> second));
  }

  /** Sections by name, and then entries by address. */
  private static String sortKey(Keyed owner) {
    if (owner instanceof Entry entry) {
      return Keys.headingOf(Entries.objectOf(entry))
          + (entry instanceof SubObject sub
              ? HexFormat.of().toHexDigits((byte) sub.getSubIndex())
              : "");
    }
    return " " + Facts.identity(Keys.headingOf(owner));
  }

  private static void compare(
      String place,
      Map<String, Stated> before,
      Map<String, Stated> after,
      List<Difference> differences) {
    Set<String> keys = new LinkedHashSet<>(before.keySet());
    keys.addAll(after.keySet());
    for (String key : keys) {
      Optional<Stated> left = Optional.ofNullable(before.get(key));
      Optional<Stated> right = Optional.ofNullable(after.get(key));
      if (!left.map(Stated::meaning).orElse("").equals(right.map(Stated::meaning).orElse(""))) {
        differences.add(
            new Difference(
                place,
                left.or(() -> right).orElseThrow().key(),
                left.map(Stated::text).filter(text -> !text.isEmpty()),
                right.map(Stated::text).filter(text -> !text.isEmpty())));
      }
    }
  }

  private static Map<String, Stated> keysOf(Keyed owner) {
    Map<String, Stated> keys = new LinkedHashMap<>();
    Keys.all(owner)
        .forEach(
            (key, text) ->
                keys.put(
                    key.toLowerCase(Locale.ROOT),
                    new Stated(key, text, meaning(owner, key, text))));
    keys.keySet().removeAll(BOOKKEEPING);
    return keys;
  }

  /** Empty text for whatever means the same as leaving the key out. */
  private static String meaning(Keyed owner, String name, String text) {
    Key key = owner instanceof Entry ? Key.named(name).orElse(null) : null;
    if (key == null) {
      return name.matches("(?i).*(name|code)") ? text : plain(text, 0);
    }
    Entry entry = (Entry) owner;
    if (OF_A_VALUE.contains(key)
        && entry instanceof DictionaryObject object
        && !object.getSubObjects().isEmpty()) {
      return "";
    }
    return switch (key) {
      case OBJECT_TYPE -> plain(text, Entries.VAR);
      case DATA_TYPE, PDO_MAPPING, OBJ_FLAGS -> plain(text, 0);
      case ACCESS -> text.toLowerCase(Locale.ROOT);
      case LOW_LIMIT, HIGH_LIMIT, DEFAULT_VALUE, PARAMETER_VALUE -> value(entry, key, text);
      default -> text;
    };
  }

  private static String plain(String text, int whenAbsent) {
    return ValueText.integer(text)
        .map(number -> number.equals(BigInteger.valueOf(whenAbsent)) ? "" : number.toString())
        .orElse(text);
  }

  /** A formula is linear in the node ID, so two IDs tell whether two formulas agree. */
  private static String value(Entry entry, Key key, String text) {
    if (Entries.dataType(entry).filter(type -> type.kind() == DataType.Kind.BYTES).isPresent()) {
      return ValueText.bytes(text, DataType.OCTET_STRING, 0)
          .map(HexFormat.of()::formatHex)
          .orElse(text);
    }
    return Entries.number(entry, key, 1)
        .flatMap(
            first ->
                Entries.number(entry, key, 2)
                    .map(second -> first.stripTrailingZeros() + "," + second.stripTrailingZeros()))
        .orElse(text);
  }
}
