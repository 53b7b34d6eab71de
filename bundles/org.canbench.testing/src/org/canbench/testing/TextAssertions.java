package org.canbench.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

/** Assertions that show the whole text when they fail. */
public final class TextAssertions {
  private TextAssertions() {}

  /** The parts must appear in the order given. */
  public static void assertContains(String text, String... parts) {
    int from = 0;
    for (String part : parts) {
      int found = text.indexOf(part, from);
      assertTrue(found >= 0, () -> "expected <" + part + "> in:\n" + text);
      from = found + part.length();
    }
  }
}
