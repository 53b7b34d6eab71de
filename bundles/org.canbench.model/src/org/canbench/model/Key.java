package org.canbench.model;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.canbench.model.od.Entry;
import org.canbench.model.od.OdPackage.Literals;
import org.eclipse.emf.ecore.EAttribute;

/** The keys of an entry that CiA 306 defines, in the order in which files have them. */
public enum Key {
  NAME("ParameterName", Literals.ENTRY__NAME),
  OBJECT_TYPE("ObjectType", Literals.ENTRY__OBJECT_TYPE),
  DATA_TYPE("DataType", Literals.ENTRY__DATA_TYPE),
  ACCESS("AccessType", Literals.ENTRY__ACCESS_TYPE),
  LOW_LIMIT("LowLimit", Literals.ENTRY__LOW_LIMIT),
  HIGH_LIMIT("HighLimit", Literals.ENTRY__HIGH_LIMIT),
  DEFAULT_VALUE("DefaultValue", Literals.ENTRY__DEFAULT_VALUE),
  PDO_MAPPING("PDOMapping", Literals.ENTRY__PDO_MAPPING),
  PARAMETER_VALUE("ParameterValue", Literals.ENTRY__PARAMETER_VALUE),
  DENOTATION("Denotation", Literals.ENTRY__DENOTATION),
  SUB_NUMBER("SubNumber", null),
  COMPACT_SUB_OBJ("CompactSubObj", null),
  OBJ_FLAGS("ObjFlags", null),
  UPLOAD_FILE("UploadFile", null),
  DOWNLOAD_FILE("DownloadFile", null);

  /** The keys whose text is a value of the entry's type. */
  public static final Set<Key> VALUES =
      Collections.unmodifiableSet(
          EnumSet.of(LOW_LIMIT, HIGH_LIMIT, DEFAULT_VALUE, PARAMETER_VALUE));

  private static final Map<String, Key> BY_NAME = new HashMap<>();

  static {
    for (Key key : values()) {
      BY_NAME.put(key.spelling, key);
      BY_NAME.put(key.spelling.toLowerCase(Locale.ROOT), key);
    }
  }

  private final String spelling;
  private final Optional<EAttribute> attribute;

  Key(String spelling, EAttribute attribute) {
    this.spelling = spelling;
    this.attribute = Optional.ofNullable(attribute);
  }

  public static Optional<Key> named(String name) {
    Key exact = BY_NAME.get(name);
    return Optional.ofNullable(exact != null ? exact : BY_NAME.get(name.toLowerCase(Locale.ROOT)));
  }

  Optional<EAttribute> attribute() {
    return attribute;
  }

  /** Empty text where the key is absent. */
  public String of(Entry entry) {
    return attribute.isPresent()
        ? Objects.toString(entry.eGet(attribute.get()), "")
        : Keys.get(entry, spelling).orElse("");
  }

  /** Null removes the key. */
  public void set(Entry entry, String value) {
    Keys.set(entry, spelling, value);
  }

  @Override
  public String toString() {
    return spelling;
  }
}
