package org.canbench.eds.xdd;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.canbench.model.od.Keyed;

/** An XML tree with the indexes that reading and writing CiA 311 need. */
final class XddDocument {
  private record Place(Keyed owner, String key) {}

  private final XmlElement root;
  private final Map<String, List<XmlElement>> byName = new HashMap<>();
  private final Map<String, XmlElement> byId = new HashMap<>();
  private final Map<String, Integer> references = new HashMap<>();
  private final Map<Place, Integer> lines = new HashMap<>();

  XddDocument(XmlElement root) {
    this.root = root;
    root.visit(this::register);
  }

  XmlElement root() {
    return root;
  }

  XmlElement register(XmlElement element) {
    byName.computeIfAbsent(element.localName(), name -> new ArrayList<>()).add(element);
    element.get("uniqueID").ifPresent(id -> byId.putIfAbsent(id, element));
    if (element.localName().startsWith("CANopen")) {
      element.get("uniqueIDRef").ifPresent(id -> references.merge(id, 1, Integer::sum));
    }
    return element;
  }

  List<XmlElement> all(String localName) {
    return byName.getOrDefault(localName, List.of());
  }

  Optional<XmlElement> first(String localName) {
    return all(localName).stream().findFirst();
  }

  /** What an element's uniqueIDRef points to. */
  Optional<XmlElement> target(XmlElement element) {
    return element.get("uniqueIDRef").map(byId::get);
  }

  /** Whether no other object or sub-object points to the same parameter. */
  boolean isOnlyUser(XmlElement element) {
    return element.get("uniqueIDRef").map(references::get).equals(Optional.of(1));
  }

  void noteLine(Keyed owner, String key, int line) {
    lines.put(new Place(owner, key.toLowerCase(Locale.ROOT)), line);
    lines.putIfAbsent(new Place(owner, ""), line);
  }

  int lineOf(Keyed owner, String key) {
    return lines.getOrDefault(
        new Place(owner, key.toLowerCase(Locale.ROOT)),
        lines.getOrDefault(new Place(owner, ""), 1));
  }
}
