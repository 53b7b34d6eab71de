package org.canbench.trace.format.text;

import java.util.Base64;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;

/** The CSV files of python-can, whose data is in Base64. */
public final class PythonCanCsv extends CsvFormat {
  @Override
  boolean hasItsColumns() {
    return has("timestamp") && has("arbitration id") && has("data");
  }

  @Override
  void readRow(Line line, TraceFrame frame) throws BadLine {
    frame.nanos = time(line, "timestamp", Digits.SECOND);
    frame.bus = "can0";
    words.readId(column("arbitration id"), 16, isSet("extended"), frame);
    int length = has("dlc") ? words.number(column("dlc"), 10, TraceFrame.LONGEST, "no length") : 0;
    if (isSet("remote")) {
      makeRemote(frame, length);
      return;
    }
    byte[] data = decoded(words.text(column("data")));
    boolean error = isSet("error");
    BadLine.require(
        data.length <= (error ? Frame.MAX_LENGTH : TraceFrame.LONGEST)
            && (error || data.length >= Math.min(length, Frame.MAX_LENGTH)),
        "a data byte is missing or wrong");
    System.arraycopy(data, 0, frame.data, 0, data.length);
    frame.length = data.length;
    frame.extended &= !error;
    frame.kind =
        error
            ? TraceFrame.Kind.ERROR
            : data.length > Frame.MAX_LENGTH ? TraceFrame.Kind.FD : TraceFrame.Kind.DATA;
  }

  private static byte[] decoded(String text) throws BadLine {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new BadLine("its data is no Base64");
    }
  }
}
