package org.canbench.ui.eds;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.canbench.eds.FileFormat;
import org.canbench.eds.edit.Compact;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.SubObject;
import org.canbench.ui.Tables;

/** The columns of the dictionary, and the key behind each. */
enum DictionaryColumn {
  INDEX("Index", 11, null),
  NAME("Name", 36, Key.NAME),
  TYPE("Type", 16, Key.DATA_TYPE),
  ACCESS("Access", 7, Key.ACCESS),
  MAPPABLE("PDO", 4, Key.PDO_MAPPING),
  DEFAULT("Default", 19, Key.DEFAULT_VALUE),
  VALUE("Configured", 19, Key.PARAMETER_VALUE),
  LOW("Low limit", 11, Key.LOW_LIMIT),
  HIGH("High limit", 11, Key.HIGH_LIMIT),
  DENOTATION("Denotation", 20, Key.DENOTATION);

  private final String title;
  private final int characters;
  private final Key key;

  DictionaryColumn(String title, int characters, Key key) {
    this.title = title;
    this.characters = characters;
    this.key = key;
  }

  /** Configured values have columns only where a file can have them, or does. */
  static List<DictionaryColumn> of(FileFormat format, DeviceFile file) {
    return Arrays.stream(values())
        .filter(
            column ->
                column != VALUE && column != DENOTATION
                    || format.isConfiguration()
                    || file.getObjects().stream()
                        .flatMap(Entries::withSubs)
                        .anyMatch(entry -> !column.key.of(entry).isEmpty()))
        .toList();
  }

  Tables.Column header() {
    return new Tables.Column(title, characters);
  }

  String keyName() {
    return key == null ? "" : key.toString();
  }

  /** An array or record has only a name, unless it is compact and so speaks for its elements. */
  boolean appliesTo(Entry entry) {
    return this == NAME
        || this == DENOTATION
        || key != null
            && (Entries.holdsValue(entry)
                || this != VALUE
                    && entry instanceof DictionaryObject object
                    && Compact.isCompact(object));
  }

  String show(Entry entry, NumberStyle style) {
    if (this == INDEX) {
      return entry instanceof SubObject sub
          ? String.format("%02X", sub.getSubIndex())
          : Keys.headingOf(entry);
    }
    if (!appliesTo(entry)) {
      return this != TYPE ? "" : Entries.objectType(entry) == Entries.ARRAY ? "array" : "record";
    }
    return switch (this) {
      case TYPE ->
          ValueText.count(key.of(entry), 0xFFFF)
              .flatMap(DataType::of)
              .map(DataType::name)
              .orElse(key.of(entry));
      case ACCESS -> key.of(entry).toLowerCase(Locale.ROOT);
      case MAPPABLE -> Boolean.toString(Entries.isMappable(entry));
      case DEFAULT, VALUE, LOW, HIGH -> style.show(entry, key);
      default -> key.of(entry);
    };
  }

  /** The text for the file, from what a cell editor gives. */
  String stored(String shown) {
    return switch (this) {
      case TYPE ->
          Arrays.stream(DataType.values())
              .filter(type -> type.name().equals(shown))
              .map(DataType::codeText)
              .findFirst()
              .orElse(shown);
      case MAPPABLE -> Boolean.parseBoolean(shown) ? "1" : "0";
      default -> shown.strip();
    };
  }
}
