package org.canbench.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.SubObject;

/** The meaning of an entry's text. */
public final class Entries {
  public static final int VAR = 7;
  public static final int ARRAY = 8;
  public static final int RECORD = 9;

  private static final int DOMAIN = 2;
  private static final int DEFSTRUCT = 6;

  /** CiA 301 defines the four records from this code on; later codes are up to the file. */
  private static final int FIRST_RECORD_TYPE = 0x20;

  private static final int LAST_RECORD_TYPE = 0x23;

  private Entries() {}

  public static Address addressOf(Entry entry) {
    return entry instanceof SubObject sub
        ? new Address(objectOf(sub).getIndex(), sub.getSubIndex())
        : Address.of(((DictionaryObject) entry).getIndex());
  }

  public static DictionaryObject objectOf(Entry entry) {
    return entry instanceof DictionaryObject object
        ? object
        : (DictionaryObject) entry.eContainer();
  }

  public static Stream<Entry> withSubs(DictionaryObject object) {
    return Stream.concat(Stream.of(object), object.getSubObjects().stream());
  }

  /** The entries of an object that hold a value: its sub-objects, or else itself. */
  public static List<? extends Entry> leavesOf(DictionaryObject object) {
    return holdsValue(object) ? List.of(object) : object.getSubObjects();
  }

  /** False for an array or record. */
  public static boolean holdsValue(Entry entry) {
    if (entry instanceof DictionaryObject object) {
      int type = objectType(object);
      return object.getSubObjects().isEmpty()
          && type != ARRAY
          && type != RECORD
          && type != DEFSTRUCT;
    }
    return true;
  }

  public static int objectType(Entry entry) {
    return ValueText.count(Key.OBJECT_TYPE.of(entry), 0xFF).orElse(VAR);
  }

  /** A manufacturer's own type counts as DOMAIN, since it is still a run of bytes on the bus. */
  public static Optional<DataType> dataType(Entry entry) {
    return ValueText.count(Key.DATA_TYPE.of(entry), 0xFFFF)
        .map(code -> DataType.of(code).orElse(DataType.DOMAIN))
        .or(() -> Optional.of(DataType.DOMAIN).filter(type -> objectType(entry) == DOMAIN));
  }

  /** Why nobody can know what the bytes of a value mean, as words to follow the entry's name. */
  public static Optional<String> typeFault(Entry entry) {
    String text = Key.DATA_TYPE.of(entry);
    if (text.isEmpty()) {
      return Optional.of("has no DataType").filter(fault -> dataType(entry).isEmpty());
    }
    return ValueText.count(text, 0xFFFF).filter(code -> isDefined(code, entry)).isPresent()
        ? Optional.empty()
        : Optional.of("has the DataType " + text + ", which neither CiA 301 nor the file defines");
  }

  private static boolean isDefined(int code, Entry user) {
    return DataType.of(code).isPresent()
        || code >= FIRST_RECORD_TYPE
            && (code <= LAST_RECORD_TYPE
                || code < 0x1000
                    && objectOf(user).eContainer() instanceof DeviceFile file
                    && object(file, code).isPresent());
  }

  public static Optional<Access> access(Entry entry) {
    return Access.named(Key.ACCESS.of(entry));
  }

  public static boolean isMappable(Entry entry) {
    return ValueText.count(Key.PDO_MAPPING.of(entry), 0xFF).orElse(0) != 0;
  }

  /** The key that says what the entry holds: its configured value, or else its default. */
  public static Key valueKey(Entry entry) {
    return Key.PARAMETER_VALUE.of(entry).isEmpty() ? Key.DEFAULT_VALUE : Key.PARAMETER_VALUE;
  }

  /** Empty unless the key holds a number and the entry is of a numeric type. */
  public static Optional<BigDecimal> number(Entry entry, Key key, int nodeId) {
    String text = key.of(entry);
    return text.isEmpty()
        ? Optional.empty()
        : dataType(entry)
            .filter(DataType::isNumber)
            .flatMap(type -> ValueText.number(text, type, nodeId));
  }

  /** A limit, unless both are zero, which some generators write for "none". */
  public static Optional<BigDecimal> limit(Entry entry, Key key, int nodeId) {
    return number(entry, key, nodeId)
        .filter(
            limit ->
                limit.signum() != 0
                    || number(entry, key == Key.LOW_LIMIT ? Key.HIGH_LIMIT : Key.LOW_LIMIT, nodeId)
                        .filter(other -> other.signum() == 0)
                        .isEmpty());
  }

  public static Optional<DictionaryObject> object(DeviceFile file, int index) {
    return file.getObjects().stream().filter(object -> object.getIndex() == index).findFirst();
  }

  public static Optional<SubObject> sub(DictionaryObject object, int subIndex) {
    return object.getSubObjects().stream().filter(sub -> sub.getSubIndex() == subIndex).findFirst();
  }

  /** Gives a new entry the keys of a variable. */
  public static <T extends Entry> T variable(
      T entry, String name, DataType type, Access access, String defaultValue) {
    entry.setName(name);
    entry.setObjectType("0x7");
    entry.setDataType(type.codeText());
    entry.setAccessType(access.toString());
    entry.setDefaultValue(defaultValue);
    entry.setPdoMapping("0");
    return entry;
  }

  /** A new sub-object at its place among the others. */
  public static SubObject addSub(DictionaryObject object, int subIndex) {
    SubObject sub = OdFactory.eINSTANCE.createSubObject();
    sub.setSubIndex(subIndex);
    int position = object.getSubObjects().size();
    while (position > 0 && object.getSubObjects().get(position - 1).getSubIndex() > subIndex) {
      position--;
    }
    object.getSubObjects().add(position, sub);
    return sub;
  }

  public static DictionaryObject addObject(DeviceFile file, int index) {
    DictionaryObject object = OdFactory.eINSTANCE.createDictionaryObject();
    object.setIndex(index);
    file.getObjects().add(object);
    return object;
  }

  /** For messages: "0x1018" or "0x1018:1". */
  public static String labelOf(Entry entry) {
    return entry instanceof DictionaryObject object
        ? String.format("0x%04X", object.getIndex())
        : addressOf(entry).toString();
  }
}
