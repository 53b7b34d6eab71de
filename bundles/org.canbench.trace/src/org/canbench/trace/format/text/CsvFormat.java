package org.canbench.trace.format.text;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.canbench.trace.TraceFrame;

/**
 * A table whose heading names its columns. A spreadsheet may have changed their order, the
 * separator and the spelling of numbers.
 */
abstract class CsvFormat extends LineFormat {
  private static final List<String> YES =
      List.of("1", "true", "wahr", "vrai", "vero", "verdadero", "waar", "yes");
  private static final List<String> NO =
      List.of("0", "", "false", "falsch", "faux", "falso", "onwaar", "no");
  private static final Pattern GROUPED =
      Pattern.compile(
          "-?\\d{1,3}([.,'’ \\u00A0\\u202F\\uFFFD?])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d+)?");

  /** The bytes of a column that has several. */
  final Words parts = new Words();

  private final Map<String, Integer> columns = new HashMap<>();
  private List<String> heading = List.of();
  private byte separator;

  /** Whether the {@link #column columns} are those of this format. */
  abstract boolean hasItsColumns();

  abstract void readRow(Line line, TraceFrame frame) throws BadLine;

  @Override
  final boolean read(Line line, TraceFrame frame) throws BadLine {
    if (!signed) {
      signed = takeHeading(line);
      // Anything else above the heading is a title.
      BadLine.require(
          signed || !words.startsWithDigit(0) || words.count() < 2, "no heading before it");
      return false;
    }
    words.split(line, separator);
    try {
      readRow(line, frame);
      return true;
    } catch (BadLine e) {
      if (IntStream.range(0, words.count()).allMatch(word -> words.length(word) == 0)
          || takeHeading(line)) {
        return false;
      }
      throw e;
    }
  }

  /** A spreadsheet's errors, such as #N/A, stand in rows that should have been frames. */
  @Override
  final boolean isComment(Line line) {
    return !signed || line.toString().indexOf(separator) < 0 || line.startsWith("# ");
  }

  private boolean takeHeading(Line line) {
    List<String> before = heading;
    for (byte candidate : new byte[] {';', '\t', '|', ','}) {
      words.split(line, candidate);
      heading =
          IntStream.range(0, words.count())
              .mapToObj(
                  i ->
                      words
                          .text(i)
                          .replace('\u00A0', ' ')
                          .replace('_', ' ')
                          .strip()
                          .toLowerCase(Locale.ROOT))
              .toList();
      columns.clear();
      if (hasItsColumns()) {
        separator = candidate;
        return true;
      }
    }
    heading = before;
    columns.clear();
    return false;
  }

  /** The heading that is the name, or else the first that begins with it. Negative for none. */
  final int column(String name) {
    Integer known = columns.get(name);
    if (known == null) {
      known =
          heading.contains(name)
              ? heading.indexOf(name)
              : IntStream.range(0, heading.size())
                  .filter(i -> heading.get(i).startsWith(name))
                  .findFirst()
                  .orElse(-1);
      columns.put(name, known);
    }
    return known;
  }

  final boolean has(String name) {
    return column(name) >= 0;
  }

  final int columnCount() {
    return heading.size();
  }

  final boolean isSet(String name) throws BadLine {
    int column = column(name);
    for (int i = 0; i < YES.size(); i++) {
      if (words.is(column, NO.get(i))) {
        return false;
      } else if (words.is(column, YES.get(i))) {
        return true;
      }
    }
    throw new BadLine("'" + name + "' is neither true nor false");
  }

  /** A single mark is the decimal one, unless the unit is too small to have fractions. */
  final long time(Line line, String name, long unit) throws BadLine {
    int column = column(name);
    int marks = 0;
    for (int i = words.start(column) + 1; i < words.end(column); i++) {
      marks += Digits.isDecimal(line.bytes[i]) ? 0 : 1;
    }
    if (marks > (unit < Digits.SECOND ? 0 : 1)) {
      String text = words.text(column);
      Matcher grouped = GROUPED.matcher(text);
      if (grouped.matches()) {
        if (unit == Digits.SECOND && text.replace(grouped.group(1), "").matches("\\d+")) {
          notes.add(
              "times with grouped digits are read as whole seconds, but a spreadsheet may have lost"
                  + " their decimal point");
        }
        byte[] plain = text.replace(grouped.group(1), "").getBytes(StandardCharsets.US_ASCII);
        return Digits.time(plain, 0, plain.length, unit);
      } else if (text.contains("+")) {
        notes.add("times with an exponent, as a spreadsheet saves them, may have lost digits");
      }
    }
    return words.time(column, unit);
  }
}
