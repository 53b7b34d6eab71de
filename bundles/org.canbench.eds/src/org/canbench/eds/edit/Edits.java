package org.canbench.eds.edit;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.Access;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.Pdo;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Section;
import org.canbench.model.od.SubObject;

/** Changes to a device file that keep its lists and counts right. */
public final class Edits {
  private static final String LINKS = "ObjectLinks";
  private static final int ERROR_HISTORY = 0x1003;

  private Edits() {}

  /**
   * Sets one key; null removes it. A compact array is written out if its form cannot hold the
   * change.
   */
  public static void set(Keyed owner, String key, String value) {
    if (Keys.get(owner, key).equals(Optional.ofNullable(value))) {
      return;
    }
    Optional<Key> known = owner instanceof Entry ? Key.named(key) : Optional.empty();
    if (owner instanceof Entry entry && entry.isImplied()) {
      DictionaryObject object = Entries.objectOf(entry);
      boolean listable =
          known.filter(Compact.LISTS::containsKey).isPresent()
              && value != null
              && !object.isImplied()
              && Entries.addressOf(entry).subIndex() > 0;
      if (!listable) {
        Compact.writeOut(object);
      }
    }
    if (owner instanceof DictionaryObject array && Compact.isCompact(array) && known.isPresent()) {
      setInherited(array, known.get(), value);
    } else {
      Keys.set(owner, known.map(Key::toString).orElse(key), value);
    }
  }

  private static void setInherited(DictionaryObject array, Key key, String value) {
    List<SubObject> heirs =
        array.getSubObjects().stream()
            .filter(
                sub ->
                    sub.isImplied()
                        && key.of(sub).equals(key.of(Compact.element(array, sub.getSubIndex()))))
            .toList();
    key.set(array, value);
    heirs.forEach(
        sub ->
            key.set(
                sub,
                Keys.get(Compact.element(array, sub.getSubIndex()), key.toString()).orElse(null)));
  }

  /** A variable, or an array or record with one element. The index must be free. */
  public static DictionaryObject addObject(
      DeviceFile file, int index, int objectType, String name) {
    DictionaryObject object = newObject(file, index);
    if (objectType == Entries.VAR) {
      return Entries.variable(object, name, DataType.UNSIGNED32, Access.RW, "0");
    }
    object.setName(name);
    object.setObjectType("0x" + objectType);
    addSub(object);
    return object;
  }

  public static DictionaryObject duplicate(DictionaryObject original, int index) {
    DictionaryObject copy = newObject((DeviceFile) original.eContainer(), index);
    copyKeys(original, copy);
    for (SubObject sub : original.getSubObjects()) {
      SubObject subCopy = Entries.addSub(copy, sub.getSubIndex());
      copyKeys(sub, subCopy);
      subCopy.setImplied(sub.isImplied());
    }
    Compact.writeOut(copy);
    return copy;
  }

  private static DictionaryObject newObject(DeviceFile file, int index) {
    if (Entries.object(file, index).isPresent()) {
      throw new IllegalArgumentException(String.format("0x%04X exists already", index));
    }
    DictionaryObject object = Entries.addObject(file, index);
    ObjectList.add(file, index);
    return object;
  }

  private static void copyKeys(Entry from, Entry to) {
    Keys.all(from).forEach((key, value) -> Keys.add(to, key, value));
  }

  public static boolean canAddSub(DictionaryObject object) {
    return !Entries.holdsValue(object) && highestSub(object) < 0xFE;
  }

  /** A new last sub-object, like the one before it. */
  public static SubObject addSub(DictionaryObject object) {
    if (object.getSubObjects().isEmpty()) {
      Entries.variable(
          Entries.addSub(object, 0), "Highest sub-index", DataType.UNSIGNED8, Access.RO, "0");
    }
    int highest = highestSub(object);
    SubObject model =
        highest > 0
            ? Entries.sub(object, highest).orElseThrow()
            : Entries.variable(
                OdFactory.eINSTANCE.createSubObject(), "", DataType.UNSIGNED32, Access.RW, "0");
    SubObject sub = appendCopy(object, model);
    sub.setName("Element " + sub.getSubIndex());
    return sub;
  }

  public static SubObject duplicate(SubObject original) {
    return appendCopy(Entries.objectOf(original), original);
  }

  private static SubObject appendCopy(DictionaryObject object, SubObject model) {
    Compact.writeOut(object);
    int highest = highestSub(object);
    SubObject sub = Entries.addSub(object, highest + 1);
    copyKeys(model, sub);
    recount(object, highest);
    return sub;
  }

  /** An object that only CompactPDO implies would come straight back. */
  public static boolean canDelete(Entry entry) {
    return !(entry instanceof DictionaryObject && entry.isImplied());
  }

  public static void delete(Entry entry) {
    DictionaryObject object = Entries.objectOf(entry);
    if (entry instanceof SubObject) {
      Compact.writeOut(object);
      int highest = highestSub(object);
      object.getSubObjects().remove(entry);
      recount(object, highest);
      return;
    }
    DeviceFile file = (DeviceFile) object.eContainer();
    Facts.section(file, Keys.headingOf(object) + LINKS).ifPresent(file.getSections()::remove);
    for (Section section : file.getSections()) {
      if (ObjectList.isOne(section)
          || Facts.identity(section.getName()).endsWith(Facts.identity(LINKS))) {
        ObjectList.remove(
            section, ObjectList.isOne(section) ? ObjectList.COUNT : LINKS, object.getIndex());
      }
    }
    file.getObjects().remove(object);
  }

  private static int highestSub(DictionaryObject object) {
    return object.getSubObjects().stream()
        .mapToInt(SubObject::getSubIndex)
        .filter(sub -> sub < 0xFF)
        .max()
        .orElse(0);
  }

  /**
   * Sub-index 0 follows if it named the highest one; in mappings and the error history it counts
   * what is in use.
   */
  private static void recount(DictionaryObject object, int formerHighest) {
    Key.SUB_NUMBER.set(object, Integer.toString(object.getSubObjects().size()));
    boolean countsUse =
        Pdo.ofMapping(object.getIndex()).isPresent() || object.getIndex() == ERROR_HISTORY;
    int highest = highestSub(object);
    if (highest == formerHighest || countsUse && highest > formerHighest) {
      return;
    }
    Entries.sub(object, 0)
        .ifPresent(
            counter ->
                Stream.of(Key.DEFAULT_VALUE, Key.PARAMETER_VALUE)
                    .filter(
                        key ->
                            ValueText.count(key.of(counter), 0xFF)
                                .equals(Optional.of(formerHighest)))
                    .forEach(key -> key.set(counter, Integer.toString(highest))));
  }
}
