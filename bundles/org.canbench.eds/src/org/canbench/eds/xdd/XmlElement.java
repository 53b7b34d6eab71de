package org.canbench.eds.xdd;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** An element that can be changed without disturbing the text around the change. */
final class XmlElement implements XmlNode {
  /** {@code lead} is all from the previous attribute up to the opening quote, and includes it. */
  record Attribute(String name, String lead, String escaped, String quote, int line) {}

  private static final Pattern ENTITY =
      Pattern.compile("&(lt|gt|amp|quot|apos|#\\d{1,7}|#x\\p{XDigit}{1,6});");
  private static final Map<String, String> NAMED =
      Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "apos", "'");
  private static final String CDATA = "<![CDATA[";

  final List<Attribute> attributes = new ArrayList<>();
  final List<XmlNode> content = new ArrayList<>();

  /** The end of the start tag, such as ">" or " />". */
  String opening = "";

  String closing = "";

  private final String name;
  private final int line;
  private XmlElement parent;

  /** The document itself is an element with an empty name. */
  XmlElement(String name, int line) {
    this.name = name;
    this.line = line;
  }

  String name() {
    return name;
  }

  String localName() {
    return name.substring(name.indexOf(':') + 1);
  }

  int line() {
    return line;
  }

  int lineOf(String attribute) {
    return find(attribute).map(Attribute::line).orElse(line);
  }

  void append(XmlNode node) {
    insert(content.size(), node);
  }

  private void insert(int position, XmlNode node) {
    content.add(position, node);
    if (node instanceof XmlElement child) {
      child.parent = this;
    }
  }

  List<XmlElement> children() {
    return content.stream()
        .filter(XmlElement.class::isInstance)
        .map(XmlElement.class::cast)
        .toList();
  }

  List<XmlElement> children(String localName) {
    return children().stream().filter(child -> child.localName().equals(localName)).toList();
  }

  Optional<XmlElement> child(String localName) {
    return children(localName).stream().findFirst();
  }

  /** This element and all below it. */
  void visit(Consumer<XmlElement> visitor) {
    visitor.accept(this);
    children().forEach(child -> child.visit(visitor));
  }

  private Optional<Attribute> find(String attribute) {
    return attributes.stream()
        .filter(found -> found.name().equalsIgnoreCase(attribute))
        .findFirst();
  }

  Optional<String> get(String attribute) {
    return find(attribute).map(found -> unescape(found.escaped().replaceAll("\r\n|[\r\n]", " ")));
  }

  /** Null removes the attribute. */
  void set(String attribute, String value) {
    Attribute old = find(attribute).orElse(null);
    if (value == null) {
      attributes.remove(old);
    } else if (old == null) {
      attributes.add(new Attribute(attribute, " " + attribute + "=\"", escape(value), "\"", line));
    } else {
      attributes.set(
          attributes.indexOf(old),
          new Attribute(old.name(), old.lead(), escape(value), old.quote(), old.line()));
    }
  }

  /** The text directly inside, on one line. */
  String text() {
    return content.stream()
        .filter(Raw.class::isInstance)
        .map(node -> ((Raw) node).text())
        .map(
            raw ->
                raw.startsWith(CDATA) && raw.endsWith("]]>")
                    ? raw.substring(CDATA.length(), raw.length() - 3)
                    : raw.startsWith("<") ? "" : unescape(raw))
        .collect(Collectors.joining())
        .replaceAll("\r\n|[\r\n]", " ")
        .strip();
  }

  void setText(String text) {
    open();
    content.removeIf(node -> node instanceof Raw raw && !raw.text().startsWith("<!--"));
    content.add(0, new Raw(escape(text)));
  }

  private void open() {
    if (opening.endsWith("/>")) {
      opening = ">";
      closing = "</" + name + ">";
    }
  }

  /** A new child on a line of its own, after a sibling or else as the first. */
  XmlElement add(String localName, Optional<XmlElement> after) {
    Optional<XmlElement> sibling = after.or(() -> children().stream().findFirst());
    String like =
        sibling.map(XmlElement::name).orElse(localName.equals("CANopenSubObject") ? name : "");
    XmlElement child = new XmlElement(like.substring(0, like.indexOf(':') + 1) + localName, line);
    child.opening = "/>";
    if (content.isEmpty()) {
      open();
      content.add(new Raw(indentation()));
    }
    int position = after.map(previous -> content.indexOf(previous) + 1).orElse(0);
    insert(position, child);
    insert(
        position,
        new Raw(
            sibling
                .map(XmlElement::indentationAbove)
                .orElseGet(() -> indentation().isEmpty() ? "" : indentation() + "  ")));
    return child;
  }

  XmlElement addLast(String localName) {
    List<XmlElement> children = children();
    return add(
        localName,
        children.isEmpty() ? Optional.empty() : Optional.of(children.get(children.size() - 1)));
  }

  private String indentation() {
    return parent == null ? "" : indentationAbove();
  }

  /** The line end and spaces before this element. */
  private String indentationAbove() {
    int position = parent.content.indexOf(this);
    String space =
        position > 0 && parent.content.get(position - 1) instanceof Raw raw && raw.text().isBlank()
            ? raw.text()
            : "";
    int lineEnd = space.lastIndexOf('\n');
    return lineEnd < 0
        ? space
        : space.substring(space.startsWith("\r", lineEnd - 1) ? lineEnd - 1 : lineEnd);
  }

  /** Takes the element out, with its line. */
  void remove() {
    int position = parent.content.indexOf(this);
    int indentation = indentationAbove().length();
    parent.content.remove(position);
    if (indentation > 0) {
      String space = ((Raw) parent.content.get(position - 1)).text();
      parent.content.set(position - 1, new Raw(space.substring(0, space.length() - indentation)));
    }
  }

  @Override
  public void writeTo(StringBuilder out) {
    if (!name.isEmpty()) {
      out.append('<').append(name);
    }
    attributes.forEach(
        attribute ->
            out.append(attribute.lead()).append(attribute.escaped()).append(attribute.quote()));
    out.append(opening);
    content.forEach(node -> node.writeTo(out));
    out.append(closing);
  }

  @Override
  public XmlElement copy() {
    XmlElement copy = new XmlElement(name, line);
    copy.attributes.addAll(attributes);
    content.forEach(node -> copy.append(node.copy()));
    copy.opening = opening;
    copy.closing = closing;
    return copy;
  }

  /** Only XML's own five entities and numbers are known, so none can reach outside the file. */
  private static String unescape(String text) {
    return text.indexOf('&') < 0
        ? text
        : ENTITY
            .matcher(text)
            .replaceAll(
                entity -> {
                  String body = entity.group(1);
                  int code =
                      !body.startsWith("#")
                          ? -1
                          : body.startsWith("#x")
                              ? Integer.parseInt(body.substring(2), 16)
                              : Integer.parseInt(body.substring(1));
                  return Matcher.quoteReplacement(
                      code < 0
                          ? NAMED.get(body)
                          : code == '\n' || code == '\r'
                              ? " "
                              : Character.isValidCodePoint(code)
                                  ? Character.toString(code)
                                  : entity.group());
                });
  }

  /** All beyond ASCII becomes a number, which is right in whatever encoding the file declares. */
  private static String escape(String text) {
    return text.codePoints()
        .mapToObj(
            code ->
                code < ' ' && code != '\t'
                    ? "&#xFFFD;"
                    : code > '~' || code == '\t' || code == '\''
                        ? "&#" + code + ";"
                        : code == '<'
                            ? "&lt;"
                            : code == '>'
                                ? "&gt;"
                                : code == '&'
                                    ? "&amp;"
                                    : code == '"' ? "&quot;" : Character.toString(code))
        .collect(Collectors.joining());
  }
}
