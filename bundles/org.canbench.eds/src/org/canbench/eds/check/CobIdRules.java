package org.canbench.eds.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.canbench.model.Address;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Pdo;
import org.canbench.model.RestrictedIds;
import org.canbench.model.ValueText;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;

/** The identifiers that a node uses: none may be reserved, and no two the same. */
final class CobIdRules {

  /** With no node ID given, a formula is tried for the lowest and the highest. */
  private record Identifier(List<Long> forEachNodeId) {}

  private static final long INVALID = 1L << 31;
  private static final long EXTENDED = 1L << 29;
  private static final int SYNC = 0x1005;
  private static final int TIME = 0x1012;
  private static final int EMCY = 0x1014;

  private final Inspection inspection;
  private final List<Integer> nodeIds;
  private final Map<Identifier, Entry> users = new HashMap<>();

  CobIdRules(Inspection inspection) {
    this.inspection = inspection;
    nodeIds = Facts.nodeId(inspection.file()).map(List::of).orElse(List.of(1, 127));
  }

  void run() {
    for (DictionaryObject object : inspection.objects()) {
      int index = object.getIndex();
      if (index == SYNC || index == TIME || index == EMCY) {
        inspection.entry(Address.of(index)).ifPresent(entry -> use(entry, index != EMCY, true));
      } else if (Pdo.ofCommunication(index).isPresent()) {
        Entries.sub(object, 1).ifPresent(entry -> use(entry, false, true));
      } else if (index >= 0x1200 && index < 0x1280) {
        Stream.of(1, 2)
            .flatMap(sub -> Entries.sub(object, sub).stream())
            .forEach(entry -> use(entry, false, false));
      }
    }
  }

  /** For SYNC and TIME, bit 31 does not mean "unused". */
  private void use(Entry entry, boolean alwaysValid, boolean avoidsRestricted) {
    List<Long> ids =
        nodeIds.stream()
            .flatMap(nodeId -> inspection.integer(entry, nodeId).stream())
            .filter(value -> alwaysValid || (value & INVALID) == 0)
            .map(value -> value & ((value & EXTENDED) == 0 ? 0x7FF : 0x3FFFFFFF))
            .toList();
    Key key = Entries.valueKey(entry);
    // A data sheet often has 0 for an identifier that only the device knows.
    if (ids.isEmpty() || key == Key.DEFAULT_VALUE && ids.get(0) == 0) {
      return;
    }
    Entry other = users.putIfAbsent(new Identifier(ids), entry);
    if (other != null) {
      inspection.report(
          inspection.at(
              Rule.COB_ID_CLASH,
              entry,
              key,
              "the COB-ID " + key.of(entry) + " is also that of " + Entries.labelOf(other)));
    }
    RestrictedIds.ALL.stream()
        .filter(range -> avoidsRestricted && ids.stream().anyMatch(range::contains))
        .findFirst()
        .ifPresent(
            range ->
                inspection.report(
                    inspection.at(
                        Rule.COB_ID_RESTRICTED,
                        entry,
                        key,
                        String.format(
                            "the COB-ID %s %s in the restricted range 0x%03X to 0x%03X",
                            key.of(entry),
                            nodeIds.size() > 1 && ValueText.usesNodeId(key.of(entry))
                                ? "can lie"
                                : "lies",
                            range.first(),
                            range.last()))));
  }
}
