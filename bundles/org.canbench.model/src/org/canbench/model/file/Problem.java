package org.canbench.model.file;

import java.util.Comparator;
import java.util.Locale;

/**
 * Something wrong in a user's file.
 *
 * @param length how many characters are at fault; zero for the whole line
 */
public record Problem(Location location, int length, Severity severity, String message) {
  /** An error stops a run; a warning does not. */
  public enum Severity {
    ERROR,
    WARNING
  }

  public static final Comparator<Problem> IN_READING_ORDER =
      Comparator.comparing((Problem problem) -> problem.location().file())
          .thenComparingInt(problem -> problem.location().line())
          .thenComparingInt(problem -> problem.location().column());

  public static Problem error(Location location, String message) {
    return new Problem(location, 0, Severity.ERROR, message);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  @Override
  public String toString() {
    return location + ": " + severity.name().toLowerCase(Locale.ROOT) + ": " + message;
  }
}
