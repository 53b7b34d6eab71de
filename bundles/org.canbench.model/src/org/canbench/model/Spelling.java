package org.canbench.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Guesses which name was meant. */
public final class Spelling {
  private Spelling() {}

  /** The end of a message: "; did you mean 'x'?", or nothing if no candidate is close. */
  public static String hint(String typed, Collection<String> candidates) {
    int allowed = Math.min(3, (typed.length() + 1) / 3);
    return candidates.stream()
        .filter(
            candidate ->
                Math.abs(candidate.length() - typed.length()) <= allowed
                    && distance(typed, candidate) <= allowed)
        .min(Comparator.comparingInt(candidate -> distance(typed, candidate)))
        .map(Spelling::suggest)
        .orElse("");
  }

  public static String suggest(String meant) {
    return "; did you mean '" + meant + "'?";
  }

  /** Edits from one word to the other. Letter case is free, and a swap counts once. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        edits[i][j] =
            Math.min(edits[i - 1][j - 1] + change, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
