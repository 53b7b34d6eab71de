package org.canbench.eds.xdd;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.canbench.model.Entries;
import org.canbench.model.FileLayout;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.SubObject;

/** An XDD or XDC (CiA 311): its whole XML tree, into which the model's values are written. */
public final class XddLayout implements FileLayout {
  private static final String OBJECT = "CANopenObject";
  private static final String SUB_OBJECT = "CANopenSubObject";
  private static final String OBJECT_LIST = "CANopenObjectList";

  /** Elements that only give structure, or whose content the entries take. */
  private static final Pattern UNDERSTOOD =
      Pattern.compile(
          "|ISO15745.*|Profile.*|DeviceIdentity|ApplicationProcess|parameterList|parameter|defaultValue|actualValue|"
              + "allowedValues|range|minValue|maxValue|dataTypeIDRef|dataTypeList|[A-Z]+|ApplicationLayers|CANopen.*Object.*|TransportLayers|PhysicalLayer|NetworkManagement");

  private final XddDocument document;

  private XddLayout(XmlElement root) {
    document = new XddDocument(root);
  }

  public static DeviceFile read(String text, Consumer<Finding> findings) throws IOException {
    XddLayout layout = new XddLayout(XmlScanner.scan(text));
    if (layout.document.first(OBJECT_LIST).isEmpty() && layout.document.first(OBJECT).isEmpty()) {
      throw new IOException("this is no CANopen device description: the XML has no " + OBJECT_LIST);
    }
    WellFormedness.fault(text).ifPresent(findings);
    DeviceFile file = OdFactory.eINSTANCE.createDeviceFile();
    new XddFacts(layout.document).read(file);
    numbered(layout.document.all(OBJECT), "index", 0xFFFF, findings)
        .forEach(
            (index, element) -> {
              DictionaryObject object = Entries.addObject(file, index);
              new XddEntry(layout.document, element).read(object);
              numbered(element.children(SUB_OBJECT), "subIndex", 0xFF, findings)
                  .forEach(
                      (subIndex, sub) ->
                          new XddEntry(layout.document, sub)
                              .read(Entries.addSub(object, subIndex)));
            });
    file.setLayout(layout);
    return file;
  }

  /** For a file that has never been written. */
  public static XddLayout blank() throws IOException {
    try (InputStream skeleton = XddLayout.class.getResourceAsStream("skeleton.xml")) {
      return new XddLayout(
          XmlScanner.scan(new String(skeleton.readAllBytes(), StandardCharsets.UTF_8)));
    }
  }

  private static Optional<Integer> numberOf(XmlElement element, String attribute, int maximum) {
    return element
        .get(attribute)
        .flatMap(text -> ValueText.count(Notation.HEX.toEds(text), maximum));
  }

  private static NavigableMap<Integer, XmlElement> numbered(
      List<XmlElement> elements, String attribute, int maximum, Consumer<Finding> findings) {
    NavigableMap<Integer, XmlElement> numbered = new TreeMap<>();
    for (XmlElement element : elements) {
      Optional<Integer> number = numberOf(element, attribute, maximum);
      if (number.isEmpty()) {
        findings.accept(
            Finding.inText(
                Rule.BAD_VALUE,
                element.line(),
                attribute
                    + " '"
                    + element.get(attribute).orElse("")
                    + "' is no hexadecimal number in range, so the element is not read"));
      } else {
        Optional.ofNullable(numbered.put(number.get(), element))
            .ifPresent(
                earlier ->
                    findings.accept(
                        Finding.inText(
                            Rule.DUPLICATE_SECTION,
                            element.line(),
                            "this "
                                + attribute
                                + " repeats line "
                                + earlier.line()
                                + "; the later element counts")));
      }
    }
    return numbered;
  }

  @Override
  public String write(DeviceFile file) {
    XddDocument copy = new XddDocument(document.root().copy());
    DeviceFile stated = OdFactory.eINSTANCE.createDeviceFile();
    XddFacts facts = new XddFacts(copy);
    facts.read(stated);
    facts.write(file, stated);
    Map<Integer, DictionaryObject> objects =
        file.getObjects().stream()
            .collect(Collectors.toMap(DictionaryObject::getIndex, object -> object));
    Map<Integer, XmlElement> elements =
        match(
            objects.keySet(),
            copy.all(OBJECT),
            copy.first(OBJECT_LIST).orElse(copy.root()),
            OBJECT);
    objects.forEach(
        (index, object) -> {
          XmlElement element = elements.get(index);
          Map<Integer, XmlElement> subs =
              match(
                  object.getSubObjects().stream()
                      .map(SubObject::getSubIndex)
                      .collect(Collectors.toSet()),
                  element.children(SUB_OBJECT),
                  element,
                  SUB_OBJECT);
          new XddEntry(copy, element).write(object);
          object
              .getSubObjects()
              .forEach(sub -> new XddEntry(copy, subs.get(sub.getSubIndex())).write(sub));
        });
    StringBuilder out = new StringBuilder();
    copy.root().writeTo(out);
    return out.toString();
  }

  /** Removes and adds elements until there is one for each wanted number. */
  private static Map<Integer, XmlElement> match(
      Set<Integer> wanted, List<XmlElement> existing, XmlElement parent, String name) {
    String attribute = name.equals(OBJECT) ? "index" : "subIndex";
    int maximum = name.equals(OBJECT) ? 0xFFFF : 0xFF;
    NavigableMap<Integer, XmlElement> elements =
        numbered(existing, attribute, maximum, finding -> {});
    existing.stream()
        .filter(
            element ->
                numberOf(element, attribute, maximum)
                    .filter(number -> !wanted.contains(number))
                    .isPresent())
        .forEach(XmlElement::remove);
    elements.keySet().retainAll(wanted);
    for (int number : new TreeSet<>(wanted)) {
      if (!elements.containsKey(number)) {
        XmlElement added =
            parent.add(
                name,
                Optional.ofNullable(elements.lowerEntry(number))
                    .map(Map.Entry::getValue)
                    .filter(parent.content::contains));
        added.set(attribute, String.format(name.equals(OBJECT) ? "%04X" : "%02X", number));
        elements.put(number, added);
      }
    }
    return elements;
  }

  @Override
  public int lineOf(Keyed owner, String key) {
    return document.lineOf(owner, key);
  }

  @Override
  public List<String> extras() {
    Map<String, Integer> counts = new TreeMap<>();
    countExtras(document.root(), XddFacts.elements(), counts);
    return counts.entrySet().stream()
        .map(extra -> "XML " + extra.getKey() + " (" + extra.getValue() + ")")
        .toList();
  }

  private static void countExtras(
      XmlElement element, Set<String> facts, Map<String, Integer> counts) {
    for (XmlNode node : element.content) {
      if (node instanceof XmlElement child) {
        if (facts.contains(child.localName()) || UNDERSTOOD.matcher(child.localName()).matches()) {
          countExtras(child, facts, counts);
        } else if (!child.content.isEmpty() || !child.attributes.isEmpty()) {
          counts.merge("elements <" + child.localName() + ">", 1, Integer::sum);
        }
      } else if (node instanceof XmlNode.Raw raw && raw.text().startsWith("<!--")) {
        counts.merge("comments", 1, Integer::sum);
      }
    }
  }
}
