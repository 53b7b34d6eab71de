package org.canbench.eds.ini;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;

/** Cuts text into blocks and lines without dropping a character. */
final class IniScanner {
  private final List<Block> blocks = new ArrayList<>(List.of(new Block("")));
  private final Consumer<Finding> findings;

  private IniScanner(Consumer<Finding> findings) {
    this.findings = findings;
  }

  static List<Block> scan(String text, Consumer<Finding> findings) {
    IniScanner scanner = new IniScanner(findings);
    int number = 0;
    for (int start = 0; start < text.length(); ) {
      int end = start;
      while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
        end++;
      }
      // Copied twice between systems, a line end can become CR CR LF.
      end +=
          text.startsWith("\r\r\n", end)
              ? 3
              : text.startsWith("\r\n", end) ? 2 : end < text.length() ? 1 : 0;
      scanner.read(++number, text.substring(start, end));
      start = end;
    }
    return scanner.blocks;
  }

  private static boolean isSpace(char character) {
    return character <= ' '
        || character == '\u00A0'
        || character == '\uFEFF'
        || character == '\u200B';
  }

  private static int skip(String line, int from, int to) {
    int position = from;
    while (position < to && isSpace(line.charAt(position))) {
      position++;
    }
    return position;
  }

  private static int trim(String line, int from, int to) {
    int position = to;
    while (position > from && isSpace(line.charAt(position - 1))) {
      position--;
    }
    return position;
  }

  private void read(int number, String line) {
    int end = trim(line, 0, line.length());
    int start = skip(line, 0, end);
    int equals = line.indexOf('=');
    Line read = Line.text(number, line);
    if (start < end
        && line.charAt(start) != ';'
        && line.charAt(start) != '#'
        && !line.startsWith("//", start)) {
      if (line.charAt(start) == '[' && (equals < 0 || line.lastIndexOf(']', equals) > 0)) {
        int close = line.indexOf(']');
        if (close < 0) {
          findings.accept(Finding.inText(Rule.SECTION_NAME, number, "the heading lacks its ']'"));
        }
        int last = trim(line, start + 1, close < 0 ? end : close);
        blocks.add(new Block(line.substring(skip(line, start + 1, last), last)));
      } else if (equals > start && blocks.size() > 1) {
        int valueStart = skip(line, equals + 1, end);
        read =
            new Line(
                number,
                line.substring(start, trim(line, start, equals)),
                line.substring(0, valueStart),
                line.substring(valueStart, end),
                line.substring(end));
      } else {
        findings.accept(
            Finding.inText(
                Rule.STRAY_TEXT,
                number,
                "this line is no heading, key or comment, and means nothing"));
      }
    }
    blocks.get(blocks.size() - 1).lines.add(read);
  }
}
