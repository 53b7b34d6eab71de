package org.canbench.lang.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.canbench.lang.table.Numeral.Mark;
import org.canbench.model.file.Problem;

/**
 * Reads the numbers of a table. Whether 1.200 has decimals or thousands follows from the others.
 */
public final class Numbers {
  private final char separator;
  private final Consumer<Problem> problems;
  private final Map<Cell, Optional<String>> read = new HashMap<>();
  private final Set<Mark> provedByTable;
  private final boolean groupsOtherwise;

  /** The cells of a column of numbers, and the unit of those that name none. */
  public record Column(List<Cell> cells, String unit) {}

  public Numbers(char separator, List<Column> columns, Consumer<Problem> problems) {
    this.separator = separator;
    this.problems = problems;
    List<List<Numeral>> numerals =
        columns.stream()
            .map(
                column -> column.cells.stream().flatMap(cell -> Numeral.of(cell).stream()).toList())
            .toList();
    List<Numeral> all = numerals.stream().flatMap(List::stream).toList();
    provedByTable = provedBy(all);
    groupsOtherwise = all.stream().anyMatch(numeral -> numeral.digits().matches(".*[' ].*"));
    for (int i = 0; i < columns.size(); i++) {
      String unit = columns.get(i).unit;
      // What is no decimal number may still be hexadecimal or binary.
      columns
          .get(i)
          .cells
          .forEach(
              cell ->
                  read.put(
                      cell,
                      Optional.of(
                          cell.plain()
                              + (cell.plain().matches("(?i)[-+]?0[xb][\\p{XDigit}_]+")
                                  ? " " + unit
                                  : ""))));
      readColumn(numerals.get(i), unit);
    }
  }

  /** The number and its unit as the language writes them. Empty if an error has been reported. */
  public Optional<String> textOf(Cell cell) {
    return read.get(cell);
  }

  private static Set<Mark> provedBy(List<Numeral> numerals) {
    return numerals.stream()
        .flatMap(numeral -> numeral.proof().stream())
        .collect(Collectors.toSet());
  }

  private void readColumn(List<Numeral> column, String unit) {
    Set<Mark> proved = provedBy(column).isEmpty() ? provedByTable : provedBy(column);
    Optional<Mark> mark = proved.size() == 1 ? proved.stream().findFirst() : Optional.empty();
    if (proved.isEmpty() && separator == ',' && showsThousands(column)) {
      mark = Optional.of(Mark.POINT);
    }
    List<Numeral> open = new ArrayList<>();
    for (Numeral numeral : column) {
      Optional<String> number = numeral.readings().values().stream().findFirst();
      if (number.isEmpty()) {
        problems.accept(
            numeral
                .cell()
                .problem(
                    Problem.Severity.ERROR,
                    "'"
                        + numeral.cell().text()
                        + "' is no number: thousands go in groups of three, and decimals come"
                        + " last"));
      } else if (numeral.isAmbiguous()) {
        number = Optional.of(numeral.readings().get(mark.orElse(numeral.ownMark())));
        boolean usual = groupsOtherwise || separator == ',' && numeral.ownMark() == Mark.POINT;
        if (mark.isEmpty() && !(proved.isEmpty() && usual)) {
          open.add(numeral);
        }
      }
      read.put(
          numeral.cell(),
          number.map(text -> text + " " + (numeral.unit().isEmpty() ? unit : numeral.unit())));
    }
    if (!open.isEmpty()) {
      query(open);
    }
  }

  /**
   * "1,200" beside 800: a spreadsheet pads decimals with zeros only in a column with a fixed number
   * of them, and then it would have padded 800 too.
   */
  private static boolean showsThousands(List<Numeral> column) {
    return column.stream().anyMatch(numeral -> numeral.digits().matches("\\d+,\\d\\d0"))
        && column.stream().anyMatch(numeral -> numeral.digits().matches("\\d{1,3}"));
  }

  /** Released tables that were read with decimals must still run, so those only get a warning. */
  private void query(List<Numeral> open) {
    boolean refused = separator == ',';
    Numeral first = open.get(0);
    String decimal =
        new BigDecimal(first.readings().get(first.ownMark())).stripTrailingZeros().toPlainString();
    String whole = first.readings().get(first.ownMark()).replace(".", "");
    problems.accept(
        first
            .cell()
            .problem(
                refused ? Problem.Severity.ERROR : Problem.Severity.WARNING,
                "'%s' is ambiguous: it may be %s or %s%s. Write %s or %s0%s"
                    .formatted(
                        first.cell().text(),
                        decimal,
                        whole,
                        refused ? "" : ", and is read as " + decimal,
                        whole,
                        first
                            .readings()
                            .get(first.ownMark())
                            .replace('.', first.ownMark() == Mark.COMMA ? ',' : '.'),
                        open.size() == 1
                            ? ""
                            : "; the same goes for "
                                + (open.size() - 1)
                                + " more in this column")));
    if (refused) {
      open.forEach(numeral -> read.put(numeral.cell(), Optional.empty()));
    }
  }
}
