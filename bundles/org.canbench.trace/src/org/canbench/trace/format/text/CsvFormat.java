package org.canbench.trace.format.text;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.canbench.trace.TraceFrame;

/** A table whose heading names its columns. A spreadsheet may have changed the separator. */
abstract class CsvFormat extends LineFormat {
  private final String firstColumn;
  private final String telltale;
  private List<String> heading = List.of();
  private byte separator;

  /** The heading begins with {@code firstColumn}, and has a column named like {@code telltale}. */
  CsvFormat(String firstColumn, String telltale) {
    this.firstColumn = firstColumn;
    this.telltale = telltale;
  }

  @Override
  final boolean read(Line line, TraceFrame frame) throws BadLine {
    if (line.startsWith(firstColumn) || line.startsWith('"' + firstColumn)) {
      String text = line.toString();
      separator = (byte) (text.contains(";") ? ';' : text.contains("\t") ? '\t' : ',');
      words.split(line, separator);
      heading =
          IntStream.range(0, words.count())
              .mapToObj(i -> words.text(i).toLowerCase(Locale.ROOT))
              .toList();
      signed = column(telltale) >= 0;
      return false;
    }
    if (!signed) {
      BadLine.require(isPreamble(line), "no heading before it");
      return false;
    }
    words.split(line, separator);
    readRow(line, frame);
    return true;
  }

  /** Negative if no heading begins with the name. */
  final int column(String name) {
    for (int i = 0; i < heading.size(); i++) {
      if (heading.get(i).startsWith(name)) {
        return i;
      }
    }
    return -1;
  }

  final boolean isSet(String name) {
    return words.is(column(name), "1") || words.is(column(name), "true");
  }

  boolean isPreamble(Line line) {
    return line.startsWith("sep=");
  }

  abstract void readRow(Line line, TraceFrame frame) throws BadLine;
}
