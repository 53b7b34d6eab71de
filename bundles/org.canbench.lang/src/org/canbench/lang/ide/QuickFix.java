package org.canbench.lang.ide;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The change that a problem's message suggests. */
public record QuickFix(String label, Edit edit) {
  private static final Pattern MEANT =
      Pattern.compile(".*?['\"]([^'\"]+)['\"]; did you mean '(.+)'\\?");
  private static final Pattern UNIT = Pattern.compile(".*; add a unit, as in (\\S+) (\\S+)");

  /** {@code marked} is the text that the problem lies on, from {@code offset}. */
  public static Optional<QuickFix> of(String message, String marked, int offset) {
    return Stream.of(MEANT, UNIT)
        .map(pattern -> pattern.matcher(message))
        .filter(Matcher::matches)
        .filter(match -> marked.contains(match.group(1)))
        .findFirst()
        .map(
            match -> {
              String text =
                  match.pattern() == UNIT ? match.group(1) + " " + match.group(2) : match.group(2);
              // The name of an argument comes first, and a unit last.
              int position =
                  marked.startsWith(match.group(1)) ? 0 : marked.lastIndexOf(match.group(1));
              return new QuickFix(
                  "Change to '" + text + "'",
                  new Edit(offset + position, match.group(1).length(), text));
            });
  }
}
