package org.canbench.eds;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The keys under one heading, in any letter case. Repeated headings are merged into one. */
final class IniSection {
  private final String name;
  private final int line;
  private final Map<String, IniLine> keys = new LinkedHashMap<>();

  IniSection(String name, int line) {
    this.name = name;
    this.line = line;
  }

  String name() {
    return name;
  }

  int line() {
    return line;
  }

  /** Returns the line that this one overrides, if any. */
  Optional<IniLine> put(IniLine entry) {
    return Optional.ofNullable(keys.put(entry.key().toLowerCase(Locale.ROOT), entry));
  }

  Optional<IniLine> get(String key) {
    return Optional.ofNullable(keys.get(key.toLowerCase(Locale.ROOT)));
  }

  Collection<IniLine> lines() {
    return keys.values();
  }
}
