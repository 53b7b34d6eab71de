package org.canbench.lang.validation;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.SettingText;
import org.canbench.lang.eval.Spans;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Spelling;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.model.file.TextFile;

/** Reads the table of a test: a column for each parameter, and a row for each case. */
public final class Cases {
  private static final int MOST_MEGABYTES = 4;
  private static final int MOST_CASES = 10_000;
  private static final String NAME_COLUMN = "case";
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub-?)?totals?|sum|summe|gesamt|ergebnis):?");

  /** An empty name is that of the one case of a test without a table. */
  public record Case(String name, Map<Parameter, Value> values) {}

  /** No parameter means the names of the cases. */
  private record Column(Optional<Parameter> parameter, String unit) {}

  private final TestDecl test;
  private final String file;
  private final Consumer<Problem> problems;
  private char separator;
  private int line = 1;

  private Cases(TestDecl test, String file, Consumer<Problem> problems) {
    this.test = test;
    this.file = file;
    this.problems = problems;
  }

  public static Optional<Path> fileOf(TestDecl test) {
    try {
      return test.getCases() == null
          ? Optional.empty()
          : Optional.ofNullable(Imports.resolve(test, test.getCases()).toFileString())
              .map(Path::of);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Faulty rows are reported and left out. */
  public static List<Case> of(TestDecl test, Consumer<Problem> problems) {
    if (test.getCases() == null) {
      return List.of(new Case("", Map.of()));
    }
    try (InputStream input =
        Files.newInputStream(fileOf(test).orElseThrow(() -> new NoSuchFileException("")))) {
      return new Cases(test, Location.nameOf(fileOf(test).orElseThrow()), problems)
          .read(TextFile.decode(TextFile.readAtMost(input, MOST_MEGABYTES)).text());
    } catch (IOException e) {
      problems.accept(
          Problem.error(
              Syntax.locationOf(test),
              "cannot read \"" + test.getCases() + "\": " + FileErrors.reason(e)));
      return List.of();
    }
  }

  private List<Case> read(String text) throws IOException {
    String first = text.lines().filter(row -> !row.isBlank()).findFirst().orElse("");
    separator = first.contains(";") ? ';' : first.contains("\t") ? '\t' : ',';
    List<Column> columns = List.of();
    Map<String, Case> cases = new LinkedHashMap<>();
    try (CSVParser parser =
        CSVParser.parse(
            text,
            CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .build())) {
      for (CSVRecord record : parser) {
        line = (int) parser.getCurrentLineNumber();
        List<String> cells = record.toList();
        if (cells.stream().allMatch(String::isBlank) || cells.get(0).matches("sep=.?")) {
          continue;
        }
        if (columns.isEmpty()) {
          columns = headings(cells);
        } else {
          add(columns, cells, cases);
        }
      }
      if (cases.isEmpty()) {
        throw new ValueException("the table needs a heading, and a row for each case");
      }
    } catch (ValueException e) {
      report(e.getMessage());
    } catch (UncheckedIOException e) {
      report("a quote is not closed, or text follows it");
    }
    return List.copyOf(cases.values());
  }

  private void report(String message) {
    problems.accept(Problem.error(new Location(file, line, 1), message));
  }

  private List<Column> headings(List<String> cells) {
    List<Column> columns = new ArrayList<>();
    int count =
        IntStream.rangeClosed(1, cells.size())
            .filter(i -> !cells.get(i - 1).isBlank())
            .max()
            .orElse(0);
    for (String cell : cells.subList(0, count)) {
      String[] heading = cell.split("[\\[\\]()]", -1);
      String name = heading[0].strip();
      Optional<Parameter> parameter =
          test.getParameters().stream()
              .filter(known -> known.getName().equals(name))
              .findFirst()
              .or(
                  () ->
                      test.getParameters().stream()
                          .filter(known -> known.getName().equalsIgnoreCase(name))
                          .findFirst());
      if (parameter.isEmpty() && !name.equalsIgnoreCase(NAME_COLUMN)
          || columns.stream().anyMatch(column -> column.parameter.equals(parameter))) {
        throw new ValueException(
            parameter.isPresent()
                ? "the column '" + name + "' is there twice"
                : "the test has no parameter '"
                    + name
                    + "'"
                    + Spelling.hint(
                        name, test.getParameters().stream().map(Parameter::getName).toList()));
      }
      columns.add(new Column(parameter, heading.length > 1 ? heading[1] : ""));
    }
    return columns;
  }

  /** An empty cell leaves the parameter its default. */
  private void add(List<Column> columns, List<String> cells, Map<String, Case> cases) {
    if (cases.size() == MOST_CASES
        || cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isBlank())) {
      throw new ValueException(
          cases.size() == MOST_CASES
              ? "a table may have 10,000 cases at most"
              : "this row has more cells than the heading");
    }
    Map<Parameter, Value> values = new HashMap<>();
    String name = Integer.toString(cases.size() + 1);
    for (int i = 0; i < Math.min(columns.size(), cells.size()); i++) {
      Column column = columns.get(i);
      String cell = cells.get(i).strip();
      name = column.parameter.isEmpty() && !cell.isEmpty() ? cell.replaceAll("\\s+", " ") : name;
      column
          .parameter
          .filter(any -> !cell.isEmpty())
          .ifPresent(
              parameter -> {
                try {
                  values.put(
                      parameter,
                      Spans.admit(
                          parameter,
                          SettingText.parse(withUnit(cell, column, parameter), parameter),
                          Constants.evaluator()));
                } catch (ValueException e) {
                  report(parameter.getName() + " = " + cell + ": " + e.getMessage());
                }
              });
    }
    // The sum of a column of voltages must never reach a device.
    if (!cases.isEmpty() && TOTAL.matcher(name).matches()) {
      report("'" + name + "' looks like a row of sums; remove it, or give the case another name");
    } else if (cases.putIfAbsent(name, new Case(name, values)) != null) {
      report("another case is named '" + name + "' too");
    }
  }

  /** A spreadsheet that separates by semicolons writes a decimal comma. */
  private String withUnit(String cell, Column column, Parameter parameter) {
    if (!(Types.of(parameter) instanceof Type.OfQuantity)) {
      return cell;
    }
    String number = separator == ',' ? cell : cell.replace(',', '.');
    return Character.isDigit(number.charAt(number.length() - 1))
        ? number + " " + column.unit
        : number;
  }
}
