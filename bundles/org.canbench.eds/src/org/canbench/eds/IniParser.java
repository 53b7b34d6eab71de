package org.canbench.eds;

import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Splits text into sections and keys, and skips what is neither. */
final class IniParser {
  private final Map<String, IniSection> sections = new LinkedHashMap<>();
  private final Findings findings;
  private IniSection current;

  private IniParser(Findings findings) {
    this.findings = findings;
  }

  static Collection<IniSection> parse(String text, Findings findings) {
    IniParser parser = new IniParser(findings);
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      parser.read(++number, lines.next().replace('\u00A0', ' ').trim());
    }
    return parser.sections.values();
  }

  private void read(int number, String line) {
    if (line.isEmpty() || line.startsWith(";") || line.startsWith("#")) {
      return;
    }
    int equals = line.indexOf('=');
    if (line.startsWith("[") && line.contains("]")) {
      open(number, line.substring(1, line.indexOf(']')).strip());
    } else if (equals > 0 && current != null) {
      IniLine entry =
          new IniLine(
              number, line.substring(0, equals).strip(), line.substring(equals + 1).strip());
      current
          .put(entry)
          .ifPresent(
              earlier ->
                  findings.warning(
                      number,
                      entry.key()
                          + " repeats line "
                          + earlier.number()
                          + "; the later value counts"));
    } else {
      findings.warning(number, "this line is no section, key or comment, and is ignored");
    }
  }

  private void open(int number, String name) {
    current =
        sections.computeIfAbsent(
            name.toLowerCase(Locale.ROOT), key -> new IniSection(name, number));
    if (current.line() != number) {
      findings.warning(
          number, "[" + name + "] repeats line " + current.line() + "; the two are merged");
    }
  }
}
