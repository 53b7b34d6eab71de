package org.canbench.cli.lsp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.canbench.lang.ide.Edit;
import org.canbench.lang.ide.Highlighter;
import org.canbench.model.file.Problem;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextEdit;

/** Turns offsets in a text into the protocol's lines and characters, and back. */
final class Positions {
  private final String text;
  private final int[] starts;

  Positions(String text) {
    this.text = text;
    starts =
        IntStream.concat(
                IntStream.of(0),
                Pattern.compile("\r\n|\r|\n").matcher(text).results().mapToInt(MatchResult::end))
            .toArray();
  }

  int offsetOf(Position position) {
    return position.getLine() >= starts.length
        ? text.length()
        : Math.min(text.length(), starts[position.getLine()] + position.getCharacter());
  }

  Position at(int offset) {
    int found = Arrays.binarySearch(starts, offset);
    int line = found >= 0 ? found : -found - 2;
    return new Position(line, offset - starts[line]);
  }

  Range range(int start, int end) {
    return new Range(at(start), at(Math.min(end, text.length())));
  }

  TextEdit of(Edit edit) {
    return new TextEdit(range(edit.offset(), edit.offset() + edit.length()), edit.text());
  }

  /** No length means the rest of the line. */
  Range of(Problem problem) {
    int start =
        offsetOf(new Position(problem.location().line() - 1, problem.location().column() - 1));
    return range(
        start,
        start
            + (problem.length() > 0
                ? problem.length()
                : text.substring(start).lines().findFirst().orElse("").length()));
  }

  /** Five numbers for each line of each coloured stretch, relative to the one before. */
  List<Integer> colours() {
    List<Integer> numbers = new ArrayList<>();
    Position last = new Position(0, 0);
    for (Highlighter.Stretch stretch : Highlighter.stretches(text)) {
      for (MatchResult part :
          Pattern.compile("[^\r\n]+")
              .matcher(text)
              .region(stretch.offset(), stretch.offset() + stretch.length())
              .results()
              .toList()) {
        Position start = at(part.start());
        numbers.addAll(
            List.of(
                start.getLine() - last.getLine(),
                start.getCharacter()
                    - (start.getLine() == last.getLine() ? last.getCharacter() : 0),
                part.end() - part.start(),
                stretch.style().ordinal(),
                0));
        last = start;
      }
    }
    return numbers;
  }
}
