package org.canbench.trace.format.text;

/**
 * Times of day such as 14:45:1:9106, 00:02:20.66 or 9:00:01.250.400, which go on counting past
 * midnight.
 */
final class ClockTime {
  private static final long DAY = 86_400 * Digits.SECOND;

  private long days;
  private long previous;

  long read(Line line, int from, int to) throws BadLine {
    long[] parts = new long[4];
    int count = 0;
    int start = from;
    int digits = 0;
    boolean decimal = false;
    for (int position = from; position <= to; position++) {
      if (position == to || !Digits.isDecimal(line.bytes[position])) {
        digits = position - start;
        BadLine.require(
            count < parts.length && digits > 0 && digits <= (count < 3 ? 4 : 9), "no time");
        parts[count++] = Digits.number(line.bytes, start, position, 10);
        decimal |= position < to && line.bytes[position] != ':';
        start = position + 1;
      }
    }
    BadLine.require(count >= 3, "no time");
    // After a colon come milliseconds, or with four digits tenths of them.
    long step = Digits.SECOND / (long) Math.pow(10, decimal ? digits : Math.max(3, digits));
    return ((parts[0] * 60 + parts[1]) * 60 + parts[2]) * Digits.SECOND + parts[3] * step;
  }

  /** Also for plain seconds. The digits after the decimal mark may stand in groups. */
  long readGrouped(Line line, int from, int to) throws BadLine {
    int mark = from;
    boolean ofDay = false;
    for (; mark < to && line.bytes[mark] != '.' && line.bytes[mark] != ','; mark++) {
      ofDay |= line.bytes[mark] == ':';
    }
    long nanos =
        ofDay ? read(line, from, mark) : Digits.time(line.bytes, from, mark, Digits.SECOND);
    long step = Digits.SECOND;
    for (int position = mark + 1; position < to; position++) {
      if (line.bytes[position] != '.') {
        BadLine.require(Digits.isDecimal(line.bytes[position]), "no time");
        step /= 10;
        nanos += step * (line.bytes[position] - '0') * (line.bytes[from] == '-' ? -1 : 1);
      }
    }
    return ofDay ? unwrapped(nanos) : nanos;
  }

  long unwrapped(long time) {
    days += time < previous - DAY / 2 ? 1 : 0;
    previous = time;
    return days * DAY + time;
  }
}
