package org.canbench.eds.edit;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.SubObject;

/** The entries that CompactSubObj and CompactPDO imply. */
public final class Compact {
  /** The keys that a compact array can give each element, and the section that lists them. */
  public static final Map<Key, String> LISTS =
      Collections.unmodifiableMap(
          new EnumMap<>(
              Map.of(
                  Key.NAME, "Name", Key.PARAMETER_VALUE, "Value", Key.DENOTATION, "Denotation")));

  private static final List<Key> INHERITED =
      List.of(
          Key.DATA_TYPE,
          Key.ACCESS,
          Key.DEFAULT_VALUE,
          Key.PDO_MAPPING,
          Key.LOW_LIMIT,
          Key.HIGH_LIMIT);

  private record Setting(String name, DataType type) {}

  private static final List<Setting> PDO_SETTINGS =
      List.of(
          new Setting("COB-ID", DataType.UNSIGNED32),
          new Setting("Transmission type", DataType.UNSIGNED8),
          new Setting("Inhibit time", DataType.UNSIGNED16),
          new Setting("Reserved", DataType.UNSIGNED8),
          new Setting("Event timer", DataType.UNSIGNED16),
          new Setting("SYNC start value", DataType.UNSIGNED8));

  private Compact() {}

  private static int length(DictionaryObject object) {
    return ValueText.count(Key.COMPACT_SUB_OBJ.of(object), 0xFF).orElse(0);
  }

  public static boolean isCompact(DictionaryObject object) {
    return length(object) > 0;
  }

  /** An element as the array's own keys give it. */
  public static SubObject element(DictionaryObject array, int subIndex) {
    SubObject sub = OdFactory.eINSTANCE.createSubObject();
    sub.setSubIndex(subIndex);
    sub.setImplied(true);
    if (subIndex == 0) {
      return Entries.variable(
          sub, "NrOfObjects", DataType.UNSIGNED8, Access.RO, Integer.toString(length(array)));
    }
    sub.setName(Key.NAME.of(array) + subIndex);
    sub.setObjectType("0x7");
    INHERITED.forEach(key -> key.set(sub, Keys.get(array, key.toString()).orElse(null)));
    return sub;
  }

  /** Adds the elements that have no section of their own. */
  public static void addElements(DictionaryObject array) {
    int length = length(array);
    for (int subIndex = 0; length > 0 && subIndex <= length; subIndex++) {
      if (subIndex >= array.getSubObjects().size()
          || array.getSubObjects().get(subIndex).getSubIndex() != subIndex) {
        array.getSubObjects().add(subIndex, element(array, subIndex));
      }
    }
  }

  /**
   * Adds the PDOs that DeviceInfo counts but the file does not describe, at the lowest free places.
   */
  public static void addPdos(DeviceFile file) {
    int settings = Facts.count(file, Facts.DEVICE_INFO, "CompactPDO").orElse(0) & 0x3F;
    if (settings == 0) {
      return;
    }
    Set<Integer> present =
        file.getObjects().stream().map(DictionaryObject::getIndex).collect(Collectors.toSet());
    int granularity = Facts.count(file, Facts.DEVICE_INFO, "Granularity").orElse(0);
    for (boolean transmit : List.of(false, true)) {
      List<Pdo> free =
          IntStream.range(0, Pdo.MOST)
              .mapToObj(number -> new Pdo(transmit, number))
              .filter(pdo -> !present.contains(pdo.communicationIndex()))
              .toList();
      int missing =
          Facts.count(file, Facts.DEVICE_INFO, transmit ? "NrOfTXPDO" : "NrOfRXPDO").orElse(0)
              - (Pdo.MOST - free.size());
      free.stream()
          .limit(Math.max(0, missing))
          .forEach(
              pdo -> {
                addCommunication(file, pdo, settings);
                if (!present.contains(pdo.mappingIndex())) {
                  addMapping(file, pdo, granularity);
                }
              });
    }
  }

  private static void addCommunication(DeviceFile file, Pdo pdo, int settings) {
    DictionaryObject object = impliedRecord(file, pdo.communicationIndex(), pdo + " communication");
    int highest = Integer.SIZE - Integer.numberOfLeadingZeros(settings);
    implied(
        object, 0, "Highest sub-index", DataType.UNSIGNED8, Access.RO, Integer.toString(highest));
    for (int sub = 1; sub <= highest; sub++) {
      if ((settings >> sub - 1 & 1) != 0) {
        implied(
            object,
            sub,
            PDO_SETTINGS.get(sub - 1).name(),
            PDO_SETTINGS.get(sub - 1).type(),
            Access.RW,
            sub == 1 ? pdo.defaultCobId() : null);
      }
    }
  }

  /** A granularity of 0 means that the mapping is fixed. */
  private static void addMapping(DeviceFile file, Pdo pdo, int granularity) {
    DictionaryObject object = impliedRecord(file, pdo.mappingIndex(), pdo + " mapping");
    Access access = granularity == 0 ? Access.RO : Access.RW;
    implied(object, 0, "Number of mapped objects", DataType.UNSIGNED8, access, "0");
    for (int sub = 1; sub <= (granularity == 0 ? 8 : 64 / granularity); sub++) {
      implied(object, sub, "Mapped object " + sub, DataType.UNSIGNED32, access, null);
    }
  }

  private static DictionaryObject impliedRecord(DeviceFile file, int index, String name) {
    DictionaryObject object = Entries.addObject(file, index);
    object.setName(name);
    object.setObjectType("0x9");
    object.setImplied(true);
    return object;
  }

  private static void implied(
      DictionaryObject object,
      int subIndex,
      String name,
      DataType type,
      Access access,
      String value) {
    Entries.variable(Entries.addSub(object, subIndex), name, type, access, value).setImplied(true);
  }

  /** Gives an object and all its sub-objects sections of their own. */
  public static void writeOut(DictionaryObject object) {
    if (!isCompact(object) && Entries.withSubs(object).noneMatch(Entry::isImplied)) {
      return;
    }
    if (isCompact(object)) {
      Key.COMPACT_SUB_OBJ.set(object, null);
      INHERITED.forEach(key -> key.set(object, null));
    }
    boolean unlisted = object.isImplied();
    Entries.withSubs(object).forEach(entry -> entry.setImplied(false));
    Key.SUB_NUMBER.set(object, Integer.toString(object.getSubObjects().size()));
    if (unlisted) {
      DeviceFile file = (DeviceFile) object.eContainer();
      ObjectList.add(file, object.getIndex());
      // Once a PDO is described, its mapping is no longer implied.
      Pdo.ofCommunication(object.getIndex())
          .flatMap(pdo -> Entries.object(file, pdo.mappingIndex()))
          .filter(Entry::isImplied)
          .ifPresent(Compact::writeOut);
    }
  }
}
