package org.canbench.eds.check;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.eds.edit.Compact;
import org.canbench.model.Access;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.Section;

/** Each key's text against what the key, the entry's type and its limits allow. */
final class ValueRules {

  private static final Set<Integer> OBJECT_TYPES = Set.of(0, 2, 5, 6, 7, 8, 9);
  private static final int FIRST_OWN_TYPE = 0x20;
  private static final int LAST_OWN_TYPE = 0xFFF;

  private final Inspection inspection;
  private final int nodeId;

  ValueRules(Inspection inspection) {
    this.inspection = inspection;
    nodeId = Facts.nodeId(inspection.file()).orElse(1);
  }

  void run() {
    for (Section section : inspection.file().getSections()) {
      section.getProperties().stream()
          .filter(fact -> !fact.getValue().isEmpty())
          .forEach(
              fact ->
                  objection(section, fact.getKey(), fact.getValue(), nodeId)
                      .ifPresent(
                          message ->
                              inspection.report(
                                  inspection.at(Rule.BAD_VALUE, section, fact.getKey(), message))));
    }
    for (DictionaryObject object : inspection.objects()) {
      entry(object);
      object.getSubObjects().forEach(this::entry);
    }
  }

  private void entry(Entry entry) {
    for (Key key : Key.values()) {
      String text = key.of(entry);
      if (isInherited(entry, key)) {
        continue;
      }
      if (!text.isEmpty()) {
        objection(entry, key, text, nodeId)
            .ifPresent(
                message ->
                    inspection.report(
                        inspection.at(
                            Key.VALUES.contains(key) ? Rule.VALUE_TYPE : Rule.BAD_VALUE,
                            entry,
                            key,
                            message)));
      } else if (key == Key.NAME) {
        inspection.report(
            inspection.at(Rule.MISSING_KEY, entry, key, "ParameterName is missing").asWarning());
      } else if ((key == Key.ACCESS || key == Key.DATA_TYPE)
          && Entries.objectType(entry) != 2
          && Entries.objectType(entry) != 0
          && (Entries.holdsValue(entry)
              || entry instanceof DictionaryObject object && Compact.isCompact(object))) {
        inspection.report(inspection.at(Rule.MISSING_KEY, entry, key, key + " is missing"));
      }
    }
    ownType(entry);
    limits(entry);
  }

  /** Only a warning, since the value can still be handled as bytes. */
  private void ownType(Entry entry) {
    if (!entry.isImplied()
        && (Entries.holdsValue(entry)
            || entry instanceof DictionaryObject array && Compact.isCompact(array))
        && ValueText.count(Key.DATA_TYPE.of(entry), LAST_OWN_TYPE).orElse(0) >= FIRST_OWN_TYPE) {
      Entries.typeFault(entry)
          .map(
              fault ->
                  inspection.at(
                      Rule.BAD_VALUE,
                      entry,
                      Key.DATA_TYPE,
                      "it " + fault + "; its value counts as bytes"))
          .ifPresent(finding -> inspection.report(finding.asWarning()));
    }
  }

  /** A fault in a compact array's own keys is reported once, not for every element. */
  private static boolean isInherited(Entry entry, Key key) {
    return entry.isImplied() && key != Key.PARAMETER_VALUE;
  }

  private void limits(Entry entry) {
    Optional<BigDecimal> low = Entries.limit(entry, Key.LOW_LIMIT, nodeId);
    Optional<BigDecimal> high = Entries.limit(entry, Key.HIGH_LIMIT, nodeId);
    if (low.isEmpty() && high.isEmpty()) {
      return;
    }
    if (low.isPresent() && high.isPresent() && low.get().compareTo(high.get()) > 0) {
      if (!entry.isImplied()) {
        inspection.report(
            inspection.at(
                Rule.VALUE_LIMITS,
                entry,
                Key.LOW_LIMIT,
                "LowLimit " + entry.getLowLimit() + " is above HighLimit " + entry.getHighLimit()));
      }
      return;
    }
    for (Key key : List.of(Key.DEFAULT_VALUE, Key.PARAMETER_VALUE)) {
      Entries.number(entry, key, nodeId)
          .filter(
              value ->
                  !isInherited(entry, key) && Entries.dataType(entry).orElseThrow().holds(value))
          .ifPresent(
              value -> {
                boolean below = low.filter(limit -> value.compareTo(limit) < 0).isPresent();
                if (below || high.filter(limit -> value.compareTo(limit) > 0).isPresent()) {
                  Key limit = below ? Key.LOW_LIMIT : Key.HIGH_LIMIT;
                  inspection.report(
                      inspection.at(
                          Rule.VALUE_LIMITS,
                          entry,
                          key,
                          key
                              + " "
                              + key.of(entry)
                              + (below ? " is below " : " is above ")
                              + limit
                              + " "
                              + limit.of(entry)));
                }
              });
    }
  }

  static Optional<String> objection(Keyed owner, String key, String text, int nodeId) {
    if (owner instanceof Entry entry) {
      return Key.named(key).flatMap(known -> objection(entry, known, text, nodeId));
    }
    boolean number = Facts.isNumber(Keys.headingOf(owner), key);
    if (number && key.equalsIgnoreCase("NodeID")) {
      return unless(
          ValueText.count(text, 0xFF).filter(id -> id >= 1 && id <= 127 || id == 0xFF).isPresent(),
          key,
          text,
          "is no node ID from 1 to 127");
    }
    return unless(!number || ValueText.integer(text).isPresent(), key, text, "is no number");
  }

  private static Optional<String> objection(Entry entry, Key key, String text, int nodeId) {
    String name = key.toString();
    return switch (key) {
      case OBJECT_TYPE ->
          unless(
              ValueText.count(text, 9).filter(OBJECT_TYPES::contains).isPresent(),
              name,
              text,
              "is none of 0x7 (VAR), 0x8 (ARRAY), 0x9 (RECORD), 0x2, 0x5 and 0x6");
      case DATA_TYPE ->
          unless(
              ValueText.count(text, LAST_OWN_TYPE)
                  .filter(
                      code ->
                          code >= FIRST_OWN_TYPE
                              || DataType.of(code).isPresent()
                              || !Entries.holdsValue(entry))
                  .isPresent(),
              name,
              text,
              "is no code of a data type");
      case ACCESS ->
          unless(
              Access.named(text).isPresent(),
              name,
              text,
              "is none of ro, wo, rw, rwr, rww and const");
      case PDO_MAPPING ->
          unless(ValueText.count(text, 1).isPresent(), name, text, "is neither 0 nor 1");
      case SUB_NUMBER, COMPACT_SUB_OBJ ->
          unless(
              ValueText.count(text, 0x100).isPresent(), name, text, "is no number from 0 to 256");
      case OBJ_FLAGS -> unless(ValueText.integer(text).isPresent(), name, text, "is no number");
      case LOW_LIMIT, HIGH_LIMIT, DEFAULT_VALUE, PARAMETER_VALUE ->
          Entries.dataType(entry).flatMap(type -> misfit(key, text, type, nodeId));
      default -> Optional.empty();
    };
  }

  private static Optional<String> misfit(Key key, String text, DataType type, int nodeId) {
    if (!type.isNumber()) {
      return unless(
          type != DataType.OCTET_STRING
              || key == Key.LOW_LIMIT
              || key == Key.HIGH_LIMIT
              || ValueText.bytes(text, type, nodeId).isPresent(),
          key.toString(),
          text,
          "is not pairs of hexadecimal digits, as OCTET_STRING needs");
    }
    Optional<BigDecimal> number = ValueText.number(text, type, nodeId);
    if (number.isEmpty()) {
      return unless(
          false,
          key.toString(),
          text,
          "is no value of " + type + (text.matches("0\\d+") ? "; a leading zero means octal" : ""));
    }
    return type.holds(number.get())
        ? Optional.empty()
        : unless(
            false,
            key.toString(),
            text,
            "does not fit " + type + " (" + type.minimum() + " .. " + type.maximum() + ")");
  }

  private static Optional<String> unless(boolean fine, String key, String text, String complaint) {
    return fine
        ? Optional.empty()
        : Optional.of(
            key
                + " '"
                + (text.length() > 60 ? text.substring(0, 60) + "…" : text)
                + "' "
                + complaint);
  }
}
