package org.canbench.eds.xdd;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts XML into a tree without dropping a character, however damaged it is. The JDK's parsers
 * cannot do that: they normalise quotes, spaces and entities, and stop at the first fault.
 */
final class XmlScanner {
  private static final int DEEPEST = 200;
  private static final Pattern START = Pattern.compile("<([\\p{L}_][^\\s/<>]*+)");
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "(\\s*+([^\\s=/<>\"']++)\\s*+=\\s*+([\"']))((?:(?<=\")[^\"]*+|(?<=')[^']*+))\\3");
  private static final Pattern OPENING = Pattern.compile("[^<>]*+>?");
  private static final Pattern END = Pattern.compile("</([^\\s<>]++)\\s*+>");
  private static final Map<String, String> UNPARSED =
      Map.of("<!--", "-->", "<![CDATA[", "]]>", "<?", "?>");

  private final String text;
  private final Matcher matcher;
  private final Deque<XmlElement> open = new ArrayDeque<>(List.of(new XmlElement("", 1)));
  private int position;
  private int line = 1;

  private XmlScanner(String text) {
    this.text = text;
    matcher = START.matcher(text);
  }

  static XmlElement scan(String text) throws IOException {
    XmlScanner scanner = new XmlScanner(text);
    while (scanner.position < text.length()) {
      scanner.next();
    }
    return scanner.open.getLast();
  }

  private boolean at(Pattern pattern) {
    return matcher.usePattern(pattern).region(position, text.length()).lookingAt();
  }

  private String take(int end) {
    String taken = text.substring(position, end);
    for (; position < end; position++) {
      if (text.charAt(position) == '\n'
          || text.charAt(position) == '\r' && !text.startsWith("\n", position + 1)) {
        line++;
      }
    }
    return taken;
  }

  private void next() throws IOException {
    if (at(START)) {
      element();
    } else if (at(END)
        && open.stream().anyMatch(element -> element.name().equals(matcher.group(1)))) {
      while (!open.element().name().equals(matcher.group(1))) {
        open.pop();
      }
      open.pop().closing = take(matcher.end());
    } else {
      Optional<String> terminator =
          UNPARSED.keySet().stream()
              .filter(start -> text.startsWith(start, position))
              .map(UNPARSED::get)
              .findFirst();
      int found =
          terminator.isPresent()
              ? text.indexOf(terminator.get(), position + 2)
              : text.indexOf('<', position + 1);
      open.element()
          .append(
              new XmlNode.Raw(
                  take(found < 0 ? text.length() : found + terminator.orElse("").length())));
    }
  }

  private void element() throws IOException {
    XmlElement element = new XmlElement(matcher.group(1), line);
    take(matcher.end());
    while (at(ATTRIBUTE)) {
      take(matcher.end(1));
      element.attributes.add(
          new XmlElement.Attribute(
              matcher.group(2), matcher.group(1), matcher.group(4), matcher.group(3), line));
      take(matcher.end());
    }
    element.opening = at(OPENING) ? take(matcher.end()) : "";
    open.element().append(element);
    if (!element.opening.endsWith("/>")) {
      open.push(element);
    }
    if (open.size() > DEEPEST) {
      throw new IOException("line " + line + ": elements may nest " + DEEPEST + " deep at most");
    }
  }
}
