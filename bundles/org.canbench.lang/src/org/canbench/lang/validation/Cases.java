package org.canbench.lang.validation;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.SettingText;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.lang.table.Booleans;
import org.canbench.lang.table.Cell;
import org.canbench.lang.table.Numbers;
import org.canbench.lang.table.Sheet;
import org.canbench.model.Spelling;
import org.canbench.model.file.CodePage;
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
      Pattern.compile(
          "(?iu)((grand |sub-?)?totals?|sum|(gesamt|zwischen)?(summe|ergebnis)|gesamt|total"
              + " général|totale|totaal|somme|suma|summa|razem|celkem|итого|合計|合计|总计|総計):?");

  /** An empty name is that of the one case of a test without a table. */
  public record Case(String name, Map<Parameter, Value> values) {}

  /** No parameter means the names of the cases. */
  private record Column(int index, Optional<Parameter> parameter, String unit) {
    Optional<Cell> in(List<Cell> row) {
      return index < row.size()
          ? Optional.of(row.get(index)).filter(cell -> !cell.isEmpty())
          : Optional.empty();
    }
  }

  private final TestDecl test;
  private final Sheet sheet;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Case> cases = new LinkedHashMap<>();
  private final List<Problem> problems = new ArrayList<>();

  private Cases(TestDecl test, String file, String text) {
    this.test = test;
    sheet =
        Sheet.read(
            file, text, cell -> parameterOf(cell).isPresent() || namesCases(cell), MOST_CASES + 1);
    sheet.fault().ifPresent(problems::add);
    if (sheet.rows().isEmpty() && problems.isEmpty()) {
      problems.add(
          Problem.error(
              Location.startOf(file), "the table needs a heading, and a row for each case"));
    } else if (sheet.rows().size() > MOST_CASES) {
      refuse(sheet.rows().get(MOST_CASES).get(0), "a table may have 10,000 cases at most");
    } else if (readHeading()) {
      readRows();
    }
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
      Cases table =
          read(
              test,
              Location.nameOf(fileOf(test).orElseThrow()),
              TextFile.readAtMost(input, MOST_MEGABYTES));
      table.problems.stream().sorted(Problem.IN_READING_ORDER).forEach(problems);
      return List.copyOf(table.cases.values());
    } catch (IOException e) {
      problems.accept(
          Problem.error(
              Syntax.locationOf(test),
              "cannot read \"" + test.getCases() + "\": " + FileErrors.reason(e)));
      return List.of();
    }
  }

  /** Takes the likeliest code page among those in which names and units make most sense. */
  private static Cases read(TestDecl test, String file, byte[] bytes) {
    List<CodePage.Reading> readings = CodePage.readingsOf(bytes);
    CodePage.Reading chosen = readings.get(0);
    Cases best = new Cases(test, file, chosen.text());
    for (CodePage.Reading reading : readings.subList(1, readings.size())) {
      if (best.errors() == 0 && reading.oddities() > chosen.oddities()) {
        break;
      }
      Cases other = new Cases(test, file, reading.text());
      if (other.cases.size() >= best.cases.size() && other.errors() < best.errors()
          || best.cases.isEmpty() && !other.cases.isEmpty()) {
        best = other;
        chosen = reading;
      } else if (other.errors() == 0 && best.queryText(chosen, other, reading)) {
        break;
      }
    }
    return best;
  }

  /** Warns of the first cell that two code pages, equally likely, read differently. */
  private boolean queryText(CodePage.Reading chosen, Cases other, CodePage.Reading rival) {
    for (int i = 0; i < Math.min(sheet.rows().size(), other.sheet.rows().size()); i++) {
      for (Column column : columns) {
        Optional<Cell> cell = column.in(sheet.rows().get(i));
        Optional<String> otherText = column.in(other.sheet.rows().get(i)).map(Cell::text);
        // Many western words fit a second page too, and the name of a case is only a label.
        boolean matters =
            column
                .parameter
                .map(parameter -> Types.of(parameter) == Type.Simple.TEXT)
                .orElse(!chosen.isWestern());
        if (matters
            && cell.isPresent()
            && otherText.isPresent()
            && !otherText.get().equals(cell.get().text())) {
          problems.add(
              cell.get()
                  .problem(
                      Problem.Severity.WARNING,
                      "the encoding is ambiguous: this is read as '%s' (%s), but may be '%s' (%s). Save the table as UTF-8"
                          .formatted(
                              cell.get().text(),
                              chosen.charset(),
                              otherText.get(),
                              rival.charset())));
          return true;
        }
      }
    }
    return false;
  }

  private long errors() {
    return Problem.count(problems, Problem.Severity.ERROR);
  }

  private void refuse(Cell cell, String message) {
    problems.add(cell.problem(Problem.Severity.ERROR, message));
  }

  /** The name, and the unit if there is one. */
  private static String[] partsOf(Cell heading) {
    return heading.plain().split("[\\[\\]()]", -1);
  }

  private static boolean namesCases(Cell heading) {
    return partsOf(heading)[0].strip().equalsIgnoreCase(NAME_COLUMN);
  }

  private Optional<Parameter> parameterOf(Cell heading) {
    String name = partsOf(heading)[0].strip();
    return test.getParameters().stream()
        .filter(known -> name.equalsIgnoreCase(known.getName()))
        .min(Comparator.comparing(known -> !name.equals(known.getName())));
  }

  private boolean readHeading() {
    for (int i = 0; i < sheet.heading().size(); i++) {
      Cell cell = sheet.heading().get(i);
      if (cell.isEmpty()) {
        continue;
      }
      String[] parts = partsOf(cell);
      String name = parts[0].strip();
      Optional<Parameter> parameter = parameterOf(cell);
      if (parameter.isEmpty() && !namesCases(cell)) {
        refuse(
            cell,
            "the test has no parameter '"
                + name
                + "'"
                + Spelling.hint(
                    name, test.getParameters().stream().map(Parameter::getName).toList()));
        return false;
      }
      if (columns.stream().anyMatch(column -> column.parameter.equals(parameter))) {
        refuse(cell, "the column '" + name + "' is there twice");
        return false;
      }
      columns.add(new Column(i, parameter, parts.length > 1 ? parts[1] : ""));
    }
    return true;
  }

  private void readRows() {
    // Sorting a sheet can move cases above its heading.
    for (List<Cell> title : sheet.titles()) {
      if (columns.stream()
          .filter(column -> column.parameter.isPresent())
          .flatMap(column -> column.in(title).stream())
          .anyMatch(cell -> cell.location().column() > 1 || cell.plain().matches("[-+]?\\d.*"))) {
        problems.add(
            title
                .get(0)
                .problem(
                    Problem.Severity.WARNING,
                    "this row stands above the heading, so it is not run"));
      }
    }
    Numbers numbers =
        new Numbers(
            sheet.separator(),
            columns.stream()
                .filter(
                    column ->
                        column
                            .parameter
                            .filter(parameter -> Types.of(parameter) instanceof Type.OfQuantity)
                            .isPresent())
                .map(
                    column ->
                        new Numbers.Column(
                            sheet.rows().stream().flatMap(row -> column.in(row).stream()).toList(),
                            column.unit))
                .toList(),
            problems::add);
    sheet.rows().forEach(row -> add(row, numbers));
  }

  /** An empty cell leaves the parameter its default. */
  private void add(List<Cell> row, Numbers numbers) {
    for (int i = 0; i < row.size(); i++) {
      if (!row.get(i).isEmpty()
          && (i >= sheet.heading().size() || sheet.heading().get(i).isEmpty())) {
        refuse(row.get(i), "this row has more cells than the heading");
        return;
      }
    }
    Map<Parameter, Value> values = new HashMap<>();
    String name = Integer.toString(cases.size() + 1);
    for (Column column : columns) {
      Optional<Cell> cell = column.in(row);
      if (cell.isPresent() && column.parameter.isEmpty()) {
        name = cell.get().text().replaceAll("\\s+", " ");
      } else if (cell.isPresent()) {
        Parameter parameter = column.parameter.get();
        valueOf(cell.get(), parameter, numbers).ifPresent(value -> values.put(parameter, value));
      }
    }
    // The sum of a column of voltages must never reach a device.
    if (!cases.isEmpty() && TOTAL.matcher(name).matches()) {
      refuse(
          row.get(0),
          "'" + name + "' looks like a row of sums; remove it, or give the case another name");
    } else if (cases.putIfAbsent(name, new Case(name, values)) != null) {
      refuse(row.get(0), "another case is named '" + name + "' too");
    }
  }

  private Optional<Value> valueOf(Cell cell, Parameter parameter, Numbers numbers) {
    Type type = Types.of(parameter);
    Optional<String> text =
        type instanceof Type.OfQuantity
            ? numbers.textOf(cell)
            : Optional.of(
                type == Type.Simple.BOOLEAN ? Booleans.inEnglish(cell.plain()) : cell.text());
    try {
      return text.map(
          given -> Constants.evaluator().admit(parameter, SettingText.parse(given, parameter)));
    } catch (ValueException e) {
      refuse(cell, parameter.getName() + " = " + cell.text() + ": " + e.getMessage());
      return Optional.empty();
    }
  }
}
