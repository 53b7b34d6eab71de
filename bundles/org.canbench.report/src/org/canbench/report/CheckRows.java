package org.canbench.report;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.canbench.device.value.Dimension;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.file.CsvText;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.TextFile;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Measurement.Coordinate;

/** Reads results.csv back, row by row. */
public final class CheckRows {
  /** A smaller file may have been saved again in another encoding; a larger one is streamed. */
  private static final long MOST_DECODED_BYTES = 16 << 20;

  private static final int FIRST_SWEEP = CsvReport.HEADER.size();
  private static final Pattern SWEEP_HEADING = Pattern.compile("(.*?)(?: \\[(.*)\\])?");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+([.,]\\d+)?([eE][-+]?\\d{1,3})?");
  private static final Location NOWHERE = Location.startOf("");

  /** One check of the test with this title, in this file. */
  public record Row(String file, String test, Measurement point) {}

  private record Sweep(String variable, Unit unit) {}

  private final List<Sweep> sweeps = new ArrayList<>();

  private CheckRows() {}

  public static void read(Path file, Consumer<Row> taker) throws IOException {
    CheckRows checks = new CheckRows();
    long line = 1;
    try (BufferedReader text = open(file);
        CSVParser parser = formatOf(text).parse(text)) {
      Iterator<CSVRecord> rows = parser.iterator();
      checks.takeHeading(rows.hasNext() ? rows.next().toList() : List.of());
      for (line = 2; rows.hasNext(); line = parser.getCurrentLineNumber() + 1) {
        checks.rowOf(rows.next()).ifPresent(taker);
      }
    } catch (UncheckedIOException e) {
      throw new IOException(
          file + ":" + line + ": a quote is not closed, or the text is damaged", e);
    } catch (ValueException e) {
      throw new IOException(file + ":" + line + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new IOException(file + ": " + FileErrors.reason(e), e);
    }
  }

  private static BufferedReader open(Path file) throws IOException {
    return Files.size(file) > MOST_DECODED_BYTES
        ? Files.newBufferedReader(file)
        : new BufferedReader(new StringReader(TextFile.decode(Files.readAllBytes(file)).text()));
  }

  /** A spreadsheet may have saved the file with its own separator. */
  private static CSVFormat formatOf(BufferedReader text) throws IOException {
    char[] start = new char[8];
    text.mark(start.length);
    text.read(start);
    text.reset();
    int separator =
        new String(start).chars().filter(c -> c == ';' || c == '\t').findFirst().orElse(',');
    return CSVFormat.DEFAULT.builder().setDelimiter((char) separator).build();
  }

  private void takeHeading(List<String> names) {
    if (!names.stream().limit(FIRST_SWEEP).toList().equals(CsvReport.HEADER)) {
      throw new ValueException(
          "the columns must begin with " + String.join(", ", CsvReport.HEADER));
    }
    for (String name : names.subList(FIRST_SWEEP, names.size())) {
      Matcher parts = SWEEP_HEADING.matcher(name);
      sweeps.add(
          parts.matches()
              ? new Sweep(parts.group(1), unitOf(Objects.requireNonNullElse(parts.group(2), "")))
              : new Sweep(name, Unit.NONE));
    }
  }

  /** Empty for a blank row or a warning. */
  private Optional<Row> rowOf(CSVRecord row) {
    String result = row.size() < FIRST_SWEEP ? "" : cell(row, "result");
    if (result.equals("pass") || result.equals("fail")) {
      return Optional.of(
          new Row(cell(row, "file"), cell(row, "test"), pointOf(row, result.equals("pass"))));
    }
    if (!result.equals("warning") && !row.stream().allMatch(String::isBlank)) {
      throw new ValueException("this row has no result; the file may be cut off");
    }
    return Optional.empty();
  }

  private Measurement pointOf(CSVRecord row, boolean passed) {
    Unit unit = unitOf(cell(row, "unit"));
    Optional<Quantity> low = number(cell(row, "low"), unit);
    Optional<Quantity> high = number(cell(row, "high"), unit);
    List<Coordinate> sweep =
        IntStream.range(0, Math.min(sweeps.size(), row.size() - FIRST_SWEEP))
            .filter(i -> !row.get(FIRST_SWEEP + i).isEmpty())
            .filter(i -> !sweeps.get(i).variable.equals(CsvReport.SERIAL))
            .mapToObj(
                i ->
                    new Coordinate(
                        sweeps.get(i).variable,
                        valueOf(plain(row.get(FIRST_SWEEP + i)), sweeps.get(i).unit)))
            .toList();
    Duration time =
        number(cell(row, "time_s"), Units.SECOND).map(Quantity::toDuration).orElse(Duration.ZERO);
    return new Measurement(
        cell(row, "check"),
        NOWHERE,
        time,
        time,
        sweep,
        valueOf(cell(row, "value"), unit),
        low,
        high,
        Optional.empty(),
        limits(low, high),
        passed);
  }

  /** The file does not tell whether a single limit was itself allowed. */
  private static String limits(Optional<Quantity> low, Optional<Quantity> high) {
    if (low.isPresent() && high.isPresent()) {
      return low.equals(high) ? low.get().toString() : low.get() + " .. " + high.get();
    }
    return low.map(limit -> "within the lower limit of " + limit)
        .or(() -> high.map(limit -> "within the upper limit of " + limit))
        .orElse("otherwise");
  }

  private static String cell(CSVRecord row, String column) {
    return plain(row.get(CsvReport.HEADER.indexOf(column)));
  }

  /** Without the apostrophe that keeps a spreadsheet from seeing a formula. */
  private static String plain(String cell) {
    return cell.length() > 1 && cell.charAt(0) == '\'' && CsvText.beginsFormula(cell.charAt(1))
        ? cell.substring(1)
        : cell;
  }

  private static Value valueOf(String cell, Unit unit) {
    return number(cell, unit).<Value>map(amount -> amount).orElseGet(() -> new Value.Text(cell));
  }

  private static Optional<Quantity> number(String cell, Unit unit) {
    return Optional.of(cell)
        .filter(text -> text.length() < 1000 && NUMBER.matcher(text).matches())
        .map(text -> new Quantity(new BigDecimal(text.replace(',', '.')), unit));
  }

  /** A unit that a formula has made, such as V/s, only needs to keep its symbol. */
  private static Unit unitOf(String symbol) {
    return Units.parse(symbol).orElseGet(() -> new Unit(symbol, Dimension.NONE, BigDecimal.ONE));
  }
}
