package org.canbench.trace.format.text;

import java.util.List;
import org.canbench.trace.TraceFrame;

/** The GVRET files of SavvyCAN. Times are signed microseconds. */
public final class SavvyCanCsv extends CsvFormat {
  private static final List<String> BYTES = List.of("d1", "d2", "d3", "d4", "d5", "d6", "d7", "d8");

  @Override
  boolean hasItsColumns() {
    return has("time stamp") && has("id") && has("len");
  }

  @Override
  void readRow(Line line, TraceFrame frame) throws BadLine {
    frame.nanos = time(line, "time stamp", Digits.MICROSECOND);
    words.readId(column("id"), 16, isSet("extended"), frame);
    int length = words.number(column("len"), 10, TraceFrame.LONGEST, "no length");
    if (length <= BYTES.size() && has("d8")) {
      for (int i = 0; i < length; i++) {
        frame.data[i] =
            (byte) words.number(column(BYTES.get(i)), 16, 0xFF, "a data byte is missing or wrong");
      }
      frame.length = length;
      frame.kind = TraceFrame.Kind.DATA;
    } else {
      words.readData(has("d1") ? column("d1") : column("len") + 1, length, 16, frame);
    }
    frame.sent = words.is(column("dir"), "Tx");
    frame.bus = column("bus") < 0 ? "0" : words.bus(column("bus"));
  }
}
