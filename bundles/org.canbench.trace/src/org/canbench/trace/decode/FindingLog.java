package org.canbench.trace.decode;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.canbench.trace.TextBuffer;

/** The findings of one bus. All are counted, and the first of each kind are kept. */
final class FindingLog {
  static final int KEPT_OF_A_KIND = 1000;

  private static final int MOST_ABSENT = 3;

  private final Set<NodeLabel> absent = new HashSet<>();
  private final List<Finding> kept = new ArrayList<>();
  private final Map<Finding.Kind, Long> counts = new EnumMap<>(Finding.Kind.class);
  private boolean canopen;

  /** Until then, what looks like an EMCY may be any other protocol's frame. */
  void confirmCanopen() {
    canopen = true;
  }

  synchronized void add(
      Finding.Kind kind, Finding.Mark mark, NodeLabel label, Supplier<String> text) {
    if (counts.merge(kind, 1L, Long::sum) <= KEPT_OF_A_KIND) {
      kept.add(
          new Finding(
              kind, mark, (label.name().isEmpty() ? "" : label.name() + ": ") + text.get()));
    }
  }

  /** Whether a first question that an unknown node left open is still worth a finding. */
  boolean admitsAbsent(Finding.Mark mark, NodeLabel label) {
    if (absent.add(label) && absent.size() == MOST_ABSENT + 1) {
      add(
          Finding.Kind.UNANSWERED_SDO,
          mark,
          label,
          () -> "absent too; this looks like a scan, so further absent nodes are left out");
    }
    return absent.size() <= MOST_ABSENT;
  }

  private boolean holds(Finding.Kind kind) {
    return canopen || kind.compareTo(Finding.Kind.ERROR_BURST) >= 0;
  }

  synchronized List<Finding> findings() {
    return kept.stream().filter(finding -> holds(finding.kind())).toList();
  }

  synchronized long count(Finding.Kind kind) {
    return holds(kind) ? counts.getOrDefault(kind, 0L) : 0;
  }

  static String span(long nanos) {
    return new TextBuffer().span(nanos).toString();
  }
}
