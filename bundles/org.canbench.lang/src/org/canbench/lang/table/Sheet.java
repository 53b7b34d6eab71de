package org.canbench.lang.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;

/**
 * The cells of a CSV file. Empty rows are left out.
 *
 * @param titles the rows above the heading
 * @param heading empty if the file is
 * @param fault why the rest of the file cannot be read
 */
public record Sheet(
    char separator,
    List<List<Cell>> titles,
    List<Cell> heading,
    List<List<Cell>> rows,
    Optional<Problem> fault) {
  private static final Pattern DECLARATION =
      Pattern.compile("(?i)\\A\\s*\"?sep=([^\"\\r\\n])\"?[;,\\t]*(?=[\\r\\n]|\\z)");
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?m)^[^\",\\r\\n]*\\d,\\d[^\",\\r\\n]*$");
  private static final Pattern PADDING =
      Pattern.compile("\\A[\\h\\s]++|(?<![\\h\\s])[\\h\\s]++\\z");
  private static final String SEPARATORS = ",;\t|";
  private static final int MOST_TITLES = 20;

  /**
   * The heading is the row that names most columns, with the separator that finds most of them.
   * Reading stops soon after {@code mostRows}.
   */
  public static Sheet read(String file, String content, Predicate<Cell> namesColumn, int mostRows) {
    // DOS programs end a file with Ctrl-Z.
    String text = content.endsWith("\u001A") ? content.substring(0, content.length() - 1) : content;
    Matcher declared = DECLARATION.matcher(text);
    if (declared.find()) {
      String blanked =
          declared.group().replaceAll("[^\\r\\n]", "") + text.substring(declared.end());
      return split(file, blanked, declared.group(1).charAt(0), namesColumn, MOST_TITLES + mostRows);
    }
    Sheet best =
        SEPARATORS
            .chars()
            .mapToObj(separator -> split(file, text, (char) separator, namesColumn, MOST_TITLES))
            .max(
                Comparator.comparingLong(
                        (Sheet sheet) -> sheet.heading.stream().filter(namesColumn).count())
                    .thenComparingInt(sheet -> sheet.heading.size()))
            .orElseThrow();
    // One column shows no separator. Between commas, a number with a comma would be in quotes.
    boolean hidden = best.heading.size() == 1 && DECIMAL_COMMA.matcher(text).find();
    return split(file, text, hidden ? ';' : best.separator, namesColumn, MOST_TITLES + mostRows);
  }

  private static Sheet split(
      String file, String text, char separator, Predicate<Cell> namesColumn, int mostRows) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setIgnoreEmptyLines(false)
            .build();
    List<List<Cell>> rows = new ArrayList<>();
    Optional<Problem> fault = Optional.empty();
    int line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        List<Cell> cells = cellsOf(record, text, separator, new Location(file, line, 1));
        line = (int) parser.getCurrentLineNumber() + 1;
        if (!cells.stream().allMatch(Cell::isEmpty)) {
          rows.add(cells);
        }
        if (rows.size() == mostRows) {
          break;
        }
      }
    } catch (IOException | UncheckedIOException e) {
      fault =
          Optional.of(
              Problem.error(
                  new Location(file, line, 1), "a quote is not closed, or text follows it"));
    }
    if (rows.isEmpty()) {
      return new Sheet(separator, rows, List.of(), rows, fault);
    }
    int heading = headingAmong(rows, namesColumn);
    return new Sheet(
        separator,
        rows.subList(0, heading),
        rows.get(heading),
        rows.subList(heading + 1, rows.size()),
        fault);
  }

  private static int headingAmong(List<List<Cell>> rows, Predicate<Cell> namesColumn) {
    int heading = 0;
    long most = 0;
    for (int i = 0; i < Math.min(rows.size(), MOST_TITLES); i++) {
      long names = rows.get(i).stream().filter(namesColumn).count();
      if (names > most) {
        heading = i;
        most = names;
      }
    }
    return heading;
  }

  /** The parser tells where a row starts, but not where its cells do. */
  private static List<Cell> cellsOf(CSVRecord record, String text, char separator, Location start) {
    List<Cell> cells = new ArrayList<>();
    int at = (int) record.getCharacterPosition();
    int line = start.line();
    int lineStart = at;
    for (String value : record) {
      cells.add(
          new Cell(
              PADDING.matcher(value).replaceAll(""),
              new Location(start.file(), line, at - lineStart + 1)));
      if (cells.size() == record.size()) {
        break;
      }
      long inside = value.chars().filter(c -> c == separator).count();
      for (; inside >= 0 && at < text.length(); at++) {
        char c = text.charAt(at);
        if (c == separator) {
          inside--;
        } else if (c == '\n' || c == '\r' && !text.startsWith("\n", at + 1)) {
          line++;
          lineStart = at + 1;
        }
      }
    }
    return cells;
  }
}
