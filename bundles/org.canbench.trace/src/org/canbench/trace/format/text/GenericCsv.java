package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;

/** SavvyCAN's generic CSV, which has only an identifier and data, and so no times. */
public final class GenericCsv extends CsvFormat {
  public GenericCsv() {
    hasTimes = false;
  }

  @Override
  boolean hasItsColumns() {
    return has("id") && has("data bytes") && !has("time");
  }

  @Override
  void readRow(Line line, TraceFrame frame) throws BadLine {
    int data = column("data bytes");
    BadLine.require(words.count() > data, "it is cut off");
    words.readId(column("id"), 16, false, frame);
    parts.split(line, words.start(data), words.end(data)).readData(0, parts.count(), 16, frame);
    frame.nanos = 0;
    frame.bus = "0";
  }
}
