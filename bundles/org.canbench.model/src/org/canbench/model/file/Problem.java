package org.canbench.model.file;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/**
 * Something wrong in a user's file.
 *
 * @param length how many characters are at fault; zero for the whole line
 */
public record Problem(Location location, int length, Severity severity, String message) {
  /** Only an error stops a run. A note is no fault at all. */
  public enum Severity {
    ERROR,
    WARNING,
    NOTE
  }

  public static final Comparator<Problem> IN_READING_ORDER =
      Comparator.comparing((Problem problem) -> problem.location().file())
          .thenComparingInt(problem -> problem.location().line())
          .thenComparingInt(problem -> problem.location().column());

  public static Problem error(Location location, String message) {
    return new Problem(location, 0, Severity.ERROR, message);
  }

  public static long count(Collection<Problem> problems, Severity severity) {
    return problems.stream().filter(problem -> problem.severity == severity).count();
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  @Override
  public String toString() {
    return location + ": " + severity.name().toLowerCase(Locale.ROOT) + ": " + message;
  }
}
