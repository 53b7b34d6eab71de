package org.canbench.trace.format.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** PEAK's traces, versions 1.0 to 2.1. */
public final class PeakTrc extends LineFormat {
  /** PEAK counts days from the end of 1899. */
  public static final int DAYS_TO_1970 = 25_569;

  private static final Map<String, String> COLUMNS =
      Map.of(
          "1.0",
          "NOIlD",
          "1.1",
          "NOdIlD",
          "1.2",
          "NOBdIlD",
          "1.3",
          "NOBdIRlD",
          "2.0",
          "NOTIdlD",
          "2.1",
          "NOTBIdRLD");
  private static final List<String> FD_TYPES = List.of("FD", "FB", "FE", "BI");

  /** One letter for each word, as in the header of version 2. Empty until the file has told. */
  private String columns = "";

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    if (line.startsWith(";")) {
      readHeader(line.toString().replace(" ", ""));
      return false;
    }
    words.split(line);
    String layout = columns.isEmpty() ? guessColumns(line) : columns;
    int type = layout.indexOf('T');
    int direction = layout.indexOf('d');
    int id = layout.indexOf('I');
    frame.nanos = words.time(layout.indexOf('O'), Digits.MILLISECOND);
    if (words.is(type, "ST")
        || words.is(type, "EC")
        || words.is(type, "EV")
        || words.is(direction, "Warng")) {
      return false;
    }
    if (words.is(type, "ER")
        || words.is(direction, "Error")
        || words.is(layout.indexOf('D'), "ERROR")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
    } else if (words.is(id, "FFFFFFFF")) {
      return false;
    } else {
      words.readId(id, 16, words.length(id) > 4, frame);
      frame.sent = words.is(direction, "Tx");
      readData(layout, type, frame);
    }
    frame.bus = layout.contains("B") ? words.bus(layout.indexOf('B')) : "1";
    return true;
  }

  /** Version 1.0 has no version line, and a header may have been cut off. */
  private String guessColumns(Line line) throws BadLine {
    if (line.bytes[words.end(0) - 1] != ')') {
      BadLine.require(
          words.isNumber(0, 10) && words.length(2) == 2 && !words.isNumber(2, 10), "no frame");
      return COLUMNS.get(words.length(3) > 2 ? "2.0" : "2.1");
    }
    return COLUMNS.get(
        !words.isNumber(2, 16)
            ? "1.1"
            : words.length(2) > 2 ? "1.0" : words.is(5, "-") ? "1.3" : "1.2");
  }

  private void readData(String layout, int type, TraceFrame frame) throws BadLine {
    int fd =
        type < 0 || words.is(type, "DT")
            ? -1
            : FD_TYPES.indexOf(words.text(type).toUpperCase(Locale.ROOT));
    int data = layout.indexOf('D');
    boolean remote = words.is(type, "RR") || words.is(data, "RTR");
    BadLine.require(
        type < 0 || remote || fd >= 0 || words.is(type, "DT"), "an unknown kind of event");
    int length =
        layout.contains("l")
            ? words.number(layout.indexOf('l'), 10, TraceFrame.LONGEST, "no length")
            : Frame.fdLengthOf(words.number(layout.indexOf('L'), 10, 15, "no length"));
    if (remote) {
      makeRemote(frame, length);
    } else {
      words.readData(data, fd < 0 ? Math.min(length, Frame.MAX_LENGTH) : length, 16, frame);
      frame.kind = fd < 0 ? TraceFrame.Kind.DATA : TraceFrame.Kind.FD;
      frame.fdFlags = Math.max(0, fd);
    }
  }

  private void readHeader(String text) {
    String value = text.substring(text.indexOf('=') + 1);
    if (text.matches("(?i);\\$FILEVERSION=.*")) {
      signed = true;
      columns = COLUMNS.getOrDefault(value, "");
    } else if (text.matches("(?i);\\$COLUMNS=.*") && (value.contains("l") || value.contains("L"))) {
      columns = value.replace(",", "");
    } else if (text.matches("(?i);\\$STARTTIME=[3-6]\\d{4}([.,]\\d*)?")) {
      origin =
          Math.round((Double.parseDouble(value.replace(',', '.')) - DAYS_TO_1970) * 86_400e6)
              * Digits.MICROSECOND;
    }
  }
}
