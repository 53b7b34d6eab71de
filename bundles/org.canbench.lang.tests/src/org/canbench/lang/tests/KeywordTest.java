package org.canbench.lang.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.canbench.lang.ide.Highlighter;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A new keyword must stay usable as a name, or it breaks the files that users already have. */
class KeywordTest {
  private static final Set<String> RESERVED_FOR_GOOD =
      Set.of(
          "and", "await", "check", "else", "expect", "fail", "false", "guard", "if", "let", "nmt",
          "not", "object", "or", "print", "receive", "require", "return", "send", "sweep", "true",
          "var", "wait", "while", "within");

  @Test
  void everyOtherKeywordIsAName(@TempDir Path folder) throws IOException {
    Lab lab = new Lab(folder);
    String grammar =
        Files.readString(
            Checkout.root()
                .resolve("bundles/org.canbench.lang/src/org/canbench/lang/Canbench.xtext"));
    List<String> words =
        Pattern.compile("'([a-zA-Z]{2,})'")
            .matcher(grammar)
            .results()
            .map(match -> match.group(1))
            .distinct()
            .filter(word -> !RESERVED_FOR_GOOD.contains(word))
            .toList();
    assertTrue(words.size() > 50);
    for (String word : words) {
      assertEquals(
          "",
          lab.problems(
              lab.sequence(
                  "var X = 1 V\nX = X + 1 V\nsweep n from X to X points 2 { check n within X .. X }"
                      .replace("X", word))),
          word);
    }
  }

  @Test
  void highlightsByTheLexer() {
    String text = "let output = 4.5 kHz // \"no\"\nprint \"if\", adc.channel";
    assertEquals(
        List.of(
            "KEYWORD let",
            "NUMBER 4",
            "NUMBER .",
            "NUMBER 5",
            "NUMBER kHz",
            "COMMENT // \"no\"",
            "KEYWORD print",
            "TEXT \"if\""),
        Highlighter.stretches(text).stream()
            .map(
                stretch ->
                    stretch.style()
                        + " "
                        + text.substring(stretch.offset(), stretch.offset() + stretch.length()))
            .toList());
  }
}
