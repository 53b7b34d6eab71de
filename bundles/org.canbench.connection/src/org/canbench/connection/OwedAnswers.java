package org.canbench.connection;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.canbench.transport.scpi.ScpiText;

/**
 * The answers that an instrument may still send, though nobody waits for them. SCPI's answers do
 * not name their query, but they keep their order. So once the answer to a later query has come,
 * all earlier ones have come or never will. That later query is a marker, whose answer must differ
 * from the one owed first. Markers can be late too, which is why there are two kinds.
 */
final class OwedAnswers {
  /** What an owed answer looks like. */
  enum Kind {
    /** Any number of lines and blocks. */
    UNKNOWN(""),
    IDENTITY("*IDN?"),
    COMPLETE("*OPC?");

    final String query;

    Kind(String query) {
      this.query = query;
    }

    static Kind of(String message) {
      List<String> queries = ScpiText.queriesIn(message);
      return queries.size() == 1 && queries.get(0).equalsIgnoreCase(IDENTITY.query)
          ? IDENTITY
          : UNKNOWN;
    }
  }

  private final Deque<Kind> owed = new ArrayDeque<>();
  private final long[] heard = new long[Kind.values().length];
  private Optional<String> identity = Optional.empty();

  boolean isEmpty() {
    return owed.isEmpty();
  }

  void add(Kind kind) {
    owed.add(kind);
  }

  void clear() {
    owed.clear();
  }

  /** The marker whose answer would get rid of the one owed first. */
  Kind nextMarker() {
    return owed.peek() == Kind.IDENTITY ? Kind.COMPLETE : Kind.IDENTITY;
  }

  /** How many answers to such markers have come. */
  long heard(Kind marker) {
    return heard[marker.ordinal()];
  }

  Optional<String> identity() {
    return identity;
  }

  void identify(Optional<String> answer) {
    identity = answer;
  }

  /** Returns whether the line answers a marker. It counts as the earliest that it can be. */
  boolean take(String line) {
    Kind kind =
        isIdentity(line)
            ? Kind.IDENTITY
            : line.matches("(?i)(\\*OPC )?\\+?1") ? Kind.COMPLETE : Kind.UNKNOWN;
    if (kind == Kind.UNKNOWN
        || !owed.contains(kind)
        || kind == Kind.COMPLETE && owed.peek() == Kind.UNKNOWN) {
      return false;
    }
    Kind first;
    do {
      first = owed.remove();
    } while (first != kind);
    heard[kind.ordinal()]++;
    return true;
  }

  /** The start of an answer that was never ended may stand before it. */
  private boolean isIdentity(String line) {
    if (identity.isPresent()) {
      return line.endsWith(identity.get());
    }
    String[] fields = line.split(",", 4);
    return fields.length >= 3
        && fields[0].matches("[\\w* ][ -~]*")
        && fields[0].matches(".*[A-Za-z]{2}.*");
  }
}
