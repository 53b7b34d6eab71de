package org.canbench.eds.xdd;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.model.Access;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.od.Entry;
import org.canbench.model.od.OdFactory;

/**
 * The keys of one CANopenObject or CANopenSubObject. Each is an attribute of the element, or else
 * part of the parameter that the element points to.
 */
final class XddEntry {
  private record Home(XmlElement element, String attribute) {
    Optional<String> value() {
      return element.get(attribute);
    }
  }

  private static final Map<Key, String> ATTRIBUTES =
      new EnumMap<>(
          Map.ofEntries(
              Map.entry(Key.NAME, "name"),
              Map.entry(Key.OBJECT_TYPE, "objectType"),
              Map.entry(Key.DATA_TYPE, "dataType"),
              Map.entry(Key.ACCESS, "accessType"),
              Map.entry(Key.LOW_LIMIT, "lowLimit"),
              Map.entry(Key.HIGH_LIMIT, "highLimit"),
              Map.entry(Key.DEFAULT_VALUE, "defaultValue"),
              Map.entry(Key.PDO_MAPPING, "PDOmapping"),
              Map.entry(Key.PARAMETER_VALUE, "actualValue"),
              Map.entry(Key.DENOTATION, "denotation"),
              Map.entry(Key.SUB_NUMBER, "subNumber"),
              Map.entry(Key.OBJ_FLAGS, "objFlags")));

  private static final Map<String, Access> PARAMETER_ACCESS =
      Map.of(
          "const",
          Access.CONST,
          "read",
          Access.RO,
          "write",
          Access.WO,
          "readWrite",
          Access.RW,
          "readWriteInput",
          Access.RWR,
          "readWriteOutput",
          Access.RWW);

  /** The type names of IEC 61131-3. */
  private static final Map<DataType, List<String>> TYPES =
      Map.ofEntries(
          Map.entry(DataType.BOOLEAN, List.of("BOOL")),
          Map.entry(DataType.INTEGER8, List.of("SINT")),
          Map.entry(DataType.INTEGER16, List.of("INT")),
          Map.entry(DataType.INTEGER32, List.of("DINT")),
          Map.entry(DataType.INTEGER64, List.of("LINT")),
          Map.entry(DataType.UNSIGNED8, List.of("USINT", "BYTE", "CHAR")),
          Map.entry(DataType.UNSIGNED16, List.of("UINT", "WORD")),
          Map.entry(DataType.UNSIGNED32, List.of("UDINT", "DWORD")),
          Map.entry(DataType.UNSIGNED64, List.of("ULINT", "LWORD")),
          Map.entry(DataType.REAL32, List.of("REAL")),
          Map.entry(DataType.REAL64, List.of("LREAL")),
          Map.entry(DataType.VISIBLE_STRING, List.of("STRING")),
          Map.entry(DataType.UNICODE_STRING, List.of("WSTRING")),
          Map.entry(DataType.OCTET_STRING, List.of("BITSTRING")));

  private final XddDocument document;
  private final XmlElement element;
  private final Optional<XmlElement> parameter;

  XddEntry(XddDocument document, XmlElement element) {
    this.document = document;
    this.element = element;
    parameter = document.target(element);
  }

  private Optional<Home> inParameter(Key key) {
    Optional<XmlElement> range =
        parameter
            .flatMap(found -> found.child("allowedValues"))
            .flatMap(allowed -> allowed.child("range"));
    Optional<XmlElement> holder =
        switch (key) {
          case DEFAULT_VALUE -> parameter.flatMap(found -> found.child("defaultValue"));
          case PARAMETER_VALUE -> parameter.flatMap(found -> found.child("actualValue"));
          case LOW_LIMIT -> range.flatMap(found -> found.child("minValue"));
          case HIGH_LIMIT -> range.flatMap(found -> found.child("maxValue"));
          default -> Optional.empty();
        };
    return holder.map(found -> new Home(found, "value"));
  }

  private Home homeOf(Key key) {
    Home own = new Home(element, ATTRIBUTES.get(key));
    return own.value().isPresent() ? own : inParameter(key).orElse(own);
  }

  void read(Entry entry) {
    document.noteLine(entry, "", element.line());
    for (Key key : ATTRIBUTES.keySet()) {
      Home home = homeOf(key);
      home.value()
          .map(text -> toEds(key, text))
          .ifPresent(
              text -> {
                key.set(entry, text);
                document.noteLine(entry, key.toString(), home.element().lineOf(home.attribute()));
              });
    }
    if (element.children("CANopenSubObject").isEmpty() && parameter.isPresent()) {
      if (entry.getDataType() == null) {
        // CiA 311 has no name for a DOMAIN, so writers leave the type out.
        entry.setDataType(
            typeOf(parameter.get())
                .or(
                    () ->
                        parameter
                            .get()
                            .child("dataTypeIDRef")
                            .flatMap(document::target)
                            .flatMap(XddEntry::typeOf))
                .orElse(DataType.DOMAIN)
                .codeText());
      }
      if (entry.getAccessType() == null) {
        entry.setAccessType(
            Optional.ofNullable(PARAMETER_ACCESS.get(parameter.get().get("access").orElse("read")))
                .map(Access::toString)
                .orElse(null));
      }
    }
    String mapping = element.get("PDOmapping").orElse("");
    if (Entries.access(entry).equals(Optional.of(Access.RW))
        && (mapping.equals("TPDO") || mapping.equals("RPDO"))) {
      entry.setAccessType((mapping.equals("TPDO") ? Access.RWR : Access.RWW).toString());
    }
  }

  private static Optional<DataType> typeOf(XmlElement holder) {
    return holder.children().stream()
        .flatMap(
            child ->
                TYPES.keySet().stream().filter(type -> TYPES.get(type).contains(child.localName())))
        .findFirst();
  }

  private static String toEds(Key key, String text) {
    return switch (key) {
      case DATA_TYPE, OBJ_FLAGS -> Notation.HEX.toEds(text);
      case OBJECT_TYPE, SUB_NUMBER -> Notation.NUMBER.toEds(text);
      case PDO_MAPPING ->
          text.equals("no")
              ? "0"
              : List.of("default", "optional", "TPDO", "RPDO").contains(text)
                  ? "1"
                  : Notation.FLAG.toEds(text);
      default -> text.strip();
    };
  }

  /** Touches only the keys in which the entry differs from what the element says. */
  void write(Entry entry) {
    Entry stated = OdFactory.eINSTANCE.createSubObject();
    read(stated);
    for (Key key : ATTRIBUTES.keySet()) {
      Optional<String> value = Keys.get(entry, key.toString());
      if (value.equals(Keys.get(stated, key.toString()))
          || value.equals(Optional.of("")) && key.of(stated).isEmpty()) {
        continue;
      }
      if (key == Key.ACCESS || key == Key.PDO_MAPPING) {
        writeAccess(entry, stated, key);
        continue;
      }
      Optional<String> xml =
          value.flatMap(
              key == Key.DATA_TYPE || key == Key.OBJ_FLAGS
                  ? Notation.HEX::toXml
                  : key == Key.OBJECT_TYPE || key == Key.SUB_NUMBER
                      ? Notation.NUMBER::toXml
                      : Optional::of);
      Home home =
          document.isOnlyUser(element) ? homeOf(key) : new Home(element, ATTRIBUTES.get(key));
      if (xml.isEmpty()
          && home.element() != element
          && !Set.of(Key.LOW_LIMIT, Key.HIGH_LIMIT).contains(key)) {
        home.element().remove();
      } else {
        // An empty attribute hides the value of a parameter that others share.
        home.element().set(home.attribute(), xml.orElse(inParameter(key).isPresent() ? "" : null));
      }
    }
  }

  /** CiA 311 tells rwr and rww by the direction of the mapping, so the two keys go together. */
  private void writeAccess(Entry entry, Entry stated, Key changed) {
    Access access = Entries.access(entry).orElse(null);
    boolean directed = access == Access.RWR || access == Access.RWW;
    if (changed == Key.ACCESS) {
      if (access != null
          && element.get("accessType").isEmpty()
          && document.isOnlyUser(element)
          && parameter.isPresent()) {
        parameter
            .get()
            .set(
                "access",
                PARAMETER_ACCESS.keySet().stream()
                    .filter(word -> PARAMETER_ACCESS.get(word) == access)
                    .findFirst()
                    .orElseThrow());
      } else {
        element.set(
            "accessType", access == null ? null : (directed ? Access.RW : access).toString());
      }
    }
    boolean wasDirected =
        element.get("PDOmapping").filter(word -> word.endsWith("PDO")).isPresent();
    if (entry.getPdoMapping() == null) {
      element.set("PDOmapping", null);
    } else if (directed
        || wasDirected
        || stated.getPdoMapping() == null
        || Entries.isMappable(entry) != Entries.isMappable(stated)) {
      element.set(
          "PDOmapping",
          !Entries.isMappable(entry)
              ? "no"
              : !directed ? "optional" : access == Access.RWR ? "TPDO" : "RPDO");
    }
  }
}
