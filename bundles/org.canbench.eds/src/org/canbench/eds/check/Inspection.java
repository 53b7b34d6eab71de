package org.canbench.eds.check;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.canbench.eds.edit.Edits;
import org.canbench.model.Address;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;

/** What the groups of rules share while they look at one file. */
final class Inspection {
  private final DeviceFile file;
  private final List<Finding> findings = new ArrayList<>();
  private final Map<Integer, DictionaryObject> objects = new TreeMap<>();

  Inspection(DeviceFile file) {
    this.file = file;
    file.getObjects().forEach(object -> objects.put(object.getIndex(), object));
  }

  DeviceFile file() {
    return file;
  }

  List<Finding> findings() {
    return findings;
  }

  Collection<DictionaryObject> objects() {
    return objects.values();
  }

  Optional<DictionaryObject> object(int index) {
    return Optional.ofNullable(objects.get(index));
  }

  Optional<Entry> entry(Address address) {
    return object(address.index())
        .flatMap(
            object ->
                Entries.leavesOf(object).stream()
                    .filter(leaf -> Entries.addressOf(leaf).equals(address))
                    .<Entry>map(leaf -> leaf)
                    .findFirst());
  }

  /** What an entry holds for a node ID, if that is an integer. */
  Optional<Long> integer(Entry entry, int nodeId) {
    return Entries.number(entry, Entries.valueKey(entry), nodeId).map(BigDecimal::longValue);
  }

  /** A finding that is not reported yet. */
  Finding at(Rule rule, Keyed owner, String key, String message) {
    String subject = Keys.labelOf(owner);
    return new Finding(
        rule,
        rule.severity(),
        file.getLayout().lineOf(owner, key),
        subject + ": " + message,
        Keys.headingOf(owner),
        key,
        Optional.empty());
  }

  Finding at(Rule rule, Entry entry, Key key, String message) {
    return at(rule, entry, key.toString(), message);
  }

  void report(Finding finding) {
    findings.add(finding);
  }

  static Finding fixedBySetting(Finding finding, String value) {
    return finding.withFix(
        "Set " + finding.key() + " to " + value,
        target ->
            Keys.find(target, finding.heading())
                .ifPresent(owner -> Edits.set(owner, finding.key(), value)));
  }
}
