package org.canbench.report;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.installation.BusChoice;
import org.canbench.model.file.CsvText;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.Measurement;

/**
 * Writes results.csv as the run goes: one row for each check or warning, as RFC 4180 has it. Each
 * sweep variable gets a column at the end. Not for several threads.
 */
public final class CsvReport implements Closeable {
  static final List<String> HEADER =
      List.of("file", "test", "check", "time_s", "value", "unit", "low", "high", "result", "mode");

  /** No sweep variable can have this name. The column "unit" is that of the value. */
  static final String SERIAL = "serial number";

  private static final MathContext DIGITS = new MathContext(12);
  private static final int BATCH = 32_768;

  /** {@code repeat} counts the sweeps around this one that have the same variable. */
  private record Column(String variable, String unit, int repeat) {}

  private final Path file;
  private final String mode;
  private final List<String> headings = new ArrayList<>(HEADER);
  private final Map<Column, Integer> columns = new HashMap<>();
  private final StringBuilder unwritten = new StringBuilder();
  private OutputStream output;
  private String serialCell = "";

  CsvReport(Path file, BusChoice buses) throws IOException {
    this.file = file;
    mode = buses.mode().toString();
    output = Files.newOutputStream(file);
    unwritten.append(heading());
  }

  private String heading() {
    return headings.stream().map(CsvText::of).collect(Collectors.joining(",", "", "\r\n"));
  }

  void add(PlannedTest test, Measurement point) throws IOException {
    int known = headings.size();
    int[] places = placesOf(point.sweep());
    if (headings.size() > known) {
      widen(",".repeat(headings.size() - known));
    }

    String[] cells =
        cells(
            test,
            CsvText.of(point.name()),
            Wording.seconds(point.time()),
            cell(point.value()),
            CsvText.of(unitOf(point)),
            point.low().map(CsvReport::cell).orElse(""),
            point.high().map(CsvReport::cell).orElse(""),
            point.passed() ? "pass" : "fail");
    for (int i = 0; i < places.length; i++) {
      cells[places[i]] = cell(point.sweep().get(i).value());
    }
    addRow(cells);
  }

  /** Adds the column of the serial number, and fills it in the rows so far. */
  void setUnit(String serial) throws IOException {
    serialCell = CsvText.of(serial);
    headings.add(SERIAL);
    widen("," + serialCell);
  }

  void addWarning(PlannedTest test, String warning) throws IOException {
    addRow(cells(test, CsvText.of(warning), "", "", "", "", "", "warning"));
  }

  /** {@code middle} are the cells from the check to the result. */
  private String[] cells(PlannedTest test, String... middle) {
    String[] cells = new String[headings.size()];
    Arrays.fill(cells, "");
    cells[0] = CsvText.of(test.file());
    cells[1] = CsvText.of(test.title());
    System.arraycopy(middle, 0, cells, 2, middle.length);
    cells[HEADER.size() - 1] = mode;
    if (!serialCell.isEmpty()) {
      cells[headings.indexOf(SERIAL)] = serialCell;
    }
    return cells;
  }

  private void addRow(String[] cells) throws IOException {
    unwritten.append(String.join(",", cells)).append("\r\n");
    if (unwritten.length() > BATCH) {
      flush();
    }
  }

  private int[] placesOf(List<Measurement.Coordinate> sweep) {
    int[] places = new int[sweep.size()];
    List<Column> outer = new ArrayList<>();
    for (int i = 0; i < places.length; i++) {
      Measurement.Coordinate coordinate = sweep.get(i);
      String unit = coordinate.value() instanceof Quantity number ? number.unit().symbol() : "";
      Column column = new Column(coordinate.name(), unit, 0);
      while (outer.contains(column)) {
        column = new Column(column.variable, unit, column.repeat + 1);
      }
      outer.add(column);
      places[i] = columns.computeIfAbsent(column, this::addHeading);
    }
    return places;
  }

  /** Spreadsheets and databases take names that differ only in letter case for the same. */
  private int addHeading(Column column) {
    String unit = column.unit.isEmpty() ? "" : " [" + column.unit + "]";
    String name = column.variable + unit;
    for (int number = 2; headings.stream().anyMatch(name::equalsIgnoreCase); number++) {
      name = column.variable + "_" + number + unit;
    }
    headings.add(name);
    return headings.size() - 1;
  }

  /** Writes the file anew, with the new heading and with these cells at the end of each row. */
  private void widen(String added) throws IOException {
    close();
    byte[] padding = added.getBytes(StandardCharsets.UTF_8);
    Path wider = file.resolveSibling(file.getFileName() + ".new");
    try (InputStream old = Files.newInputStream(file);
        OutputStream fresh = new BufferedOutputStream(Files.newOutputStream(wider))) {
      fresh.write(heading().getBytes(StandardCharsets.UTF_8));
      copyRows(old, fresh, padding);
    }
    Files.move(wider, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
    output = Files.newOutputStream(file, StandardOpenOption.APPEND);
  }

  private static void copyRows(InputStream old, OutputStream fresh, byte[] padding)
      throws IOException {
    byte[] bytes = new byte[BATCH];
    boolean inHeading = true;
    boolean quoted = false;
    for (int count = old.read(bytes); count > 0; count = old.read(bytes)) {
      int from = 0;
      for (int i = 0; i < count; i++) {
        quoted ^= bytes[i] == '"';
        if (inHeading) {
          inHeading = bytes[i] != '\n';
          from = i + 1;
        } else if (bytes[i] == '\r' && !quoted) {
          fresh.write(bytes, from, i - from);
          fresh.write(padding);
          from = i;
        }
      }
      fresh.write(bytes, from, count - from);
    }
  }

  /** Writes whole rows only, so that a killed run leaves a file that can be read. */
  void flush() throws IOException {
    if (!unwritten.isEmpty()) {
      output.write(unwritten.toString().getBytes(StandardCharsets.UTF_8));
      unwritten.setLength(0);
    }
  }

  @Override
  public void close() throws IOException {
    try (OutputStream closing = output) {
      flush();
    }
  }

  /** An invalid value has the unit of its limits. */
  public static String unitOf(Measurement point) {
    return (point.value() instanceof Quantity number
            ? Optional.of(number)
            : point.low().or(point::high))
        .map(number -> number.unit().symbol())
        .orElse("");
  }

  static BigDecimal amountOf(Quantity number) {
    return (number.isWhole() ? number.amount() : number.amount().round(DIGITS))
        .stripTrailingZeros();
  }

  private static String cell(Value value) {
    if (value instanceof Quantity number) {
      return amountOf(number).toPlainString();
    }
    return CsvText.of(value.toString());
  }
}
