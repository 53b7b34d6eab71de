package org.canbench.eds.edit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.canbench.eds.ini.IniLayout;
import org.canbench.model.Facts;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.Property;
import org.canbench.model.od.Section;

/** The three sections by which an EDS lists its objects. */
public enum ObjectList {
  MANDATORY("MandatoryObjects"),
  OPTIONAL("OptionalObjects"),
  MANUFACTURER("ManufacturerObjects");

  public static final String COUNT = "SupportedObjects";
  public static final List<Integer> REQUIRED = List.of(0x1000, 0x1001, 0x1018);

  private final String heading;

  ObjectList(String heading) {
    this.heading = heading;
  }

  public String heading() {
    return heading;
  }

  public static ObjectList of(int index) {
    return REQUIRED.contains(index)
        ? MANDATORY
        : index >= 0x2000 && index < 0x6000 ? MANUFACTURER : OPTIONAL;
  }

  public static boolean isOne(Keyed owner) {
    return owner instanceof Section section
        && Arrays.stream(values())
            .anyMatch(list -> list.heading.equalsIgnoreCase(section.getName()));
  }

  /** Other formats have no such lists. */
  public static boolean areKeptIn(DeviceFile file) {
    return file.getLayout() instanceof IniLayout;
  }

  static void add(DeviceFile file, int index) {
    if (areKeptIn(file)) {
      Section section = Facts.sectionOrNew(file, of(index).heading);
      List<String> items = itemsOf(section);
      if (items.stream().noneMatch(item -> indexOf(item) == index)) {
        items.add(
            (int) items.stream().takeWhile(item -> indexOf(item) < index).count(),
            String.format("0x%04X", index));
        store(section, COUNT, items);
      }
    }
  }

  /** Takes an index out of a list of objects or of links. */
  static void remove(Section section, String countKey, int index) {
    List<String> items = itemsOf(section);
    if (items.removeIf(item -> indexOf(item) == index)) {
      store(section, countKey, items);
    }
  }

  /** Makes the lists agree with the objects. An object stays in the list that already has it. */
  public static void rewriteAll(DeviceFile file) {
    Set<Integer> unlisted =
        file.getObjects().stream()
            .filter(object -> !object.isImplied())
            .map(DictionaryObject::getIndex)
            .collect(Collectors.toCollection(TreeSet::new));
    Map<ObjectList, List<String>> lists = new EnumMap<>(ObjectList.class);
    for (ObjectList list : values()) {
      lists.put(list, itemsOf(Facts.sectionOrNew(file, list.heading)));
      lists.get(list).removeIf(item -> !unlisted.remove(indexOf(item)));
    }
    unlisted.forEach(index -> lists.get(of(index)).add(String.format("0x%04X", index)));
    lists.forEach(
        (list, items) -> {
          items.sort(Comparator.comparingInt(ObjectList::indexOf));
          store(Facts.sectionOrNew(file, list.heading), COUNT, items);
        });
  }

  private static List<String> itemsOf(Section section) {
    return new ArrayList<>(Facts.listed(section).stream().map(Property::getValue).toList());
  }

  private static int indexOf(String item) {
    return ValueText.count(item, 0xFFFF).orElse(-1);
  }

  private static void store(Section section, String countKey, List<String> items) {
    section.getProperties().removeAll(new HashSet<>(Facts.listed(section)));
    // One editor is known to write the count's key with a space in it.
    section
        .getProperties()
        .removeIf(
            property ->
                !property.getKey().equalsIgnoreCase(countKey)
                    && property.getKey().replace(" ", "").equalsIgnoreCase(countKey));
    if (!Keys.get(section, countKey)
        .flatMap(ValueText::integer)
        .equals(Optional.of(BigInteger.valueOf(items.size())))) {
      Keys.set(section, countKey, Integer.toString(items.size()));
    }
    for (int i = 0; i < items.size(); i++) {
      Keys.add(section, Integer.toString(i + 1), items.get(i));
    }
  }
}
