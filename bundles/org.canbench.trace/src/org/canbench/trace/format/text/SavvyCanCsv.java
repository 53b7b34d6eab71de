package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;

/** The GVRET files of SavvyCAN. Times are signed microseconds. */
public final class SavvyCanCsv extends CsvFormat {
  public SavvyCanCsv() {
    super("Time Stamp", "len");
  }

  @Override
  void readRow(Line line, TraceFrame frame) throws BadLine {
    frame.nanos = words.time(0, Digits.MICROSECOND);
    words.readId(column("id"), 16, isSet("extended"), frame);
    words.readData(
        column("len") + 1,
        words.number(column("len"), 10, TraceFrame.LONGEST, "no length"),
        16,
        frame);
    frame.sent = words.is(column("dir"), "Tx");
    frame.bus = column("bus") < 0 ? "0" : words.bus(column("bus"));
  }
}
