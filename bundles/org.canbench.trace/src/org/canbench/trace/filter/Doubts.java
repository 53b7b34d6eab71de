package org.canbench.trace.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.canbench.model.Spelling;

/** The names and words of a filter that no frame has had, which may be mistyped. */
final class Doubts {
  private static final int MOST_NAMES = 2000;

  /** One name that a filter asks for. The thread that filters tells it what it meets. */
  static final class Name {
    private final String typed;
    private final String complaint;
    private final String advice;
    private final Set<String> others = ConcurrentHashMap.newKeySet();
    private volatile boolean found;
    private Optional<Name> owner = Optional.empty();

    private Name(String typed, String complaint, String advice) {
      this.typed = typed;
      this.complaint = complaint;
      this.advice = advice;
    }

    /** This name is in doubt only once the other has been found. */
    Name of(Name other) {
      owner = Optional.of(other);
      return this;
    }

    /** Passes the outcome on. */
    boolean found(boolean outcome) {
      if (outcome && !found) {
        found = true;
      }
      return outcome;
    }

    /** Notes what may have been meant. */
    Name near(String other) {
      if (!found && !other.isEmpty() && others.size() < MOST_NAMES) {
        others.add(other);
      }
      return this;
    }

    private String doubt() {
      String hint =
          Spelling.hint(
              typed,
              others.stream().filter(other -> !other.equalsIgnoreCase(typed)).sorted().toList());
      return complaint + (hint.isEmpty() ? advice : hint);
    }
  }

  private final List<Name> names = new ArrayList<>();

  /** The advice is given where no other name is close. */
  Name add(String typed, String complaint, String advice) {
    Name name = new Name(typed, complaint, advice);
    names.add(name);
    return name;
  }

  Optional<String> text() {
    return names.stream()
        .filter(name -> !name.found && name.owner.map(other -> other.found).orElse(true))
        .map(Name::doubt)
        .distinct()
        .reduce((first, second) -> first + "; " + second);
  }
}
