package org.canbench.trace.format.text;

/** Times of day such as 14:45:1:9106 or 00:02:20.66, which go on counting past midnight. */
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

  long unwrapped(long time) {
    days += time < previous - DAY / 2 ? 1 : 0;
    previous = time;
    return days * DAY + time;
  }
}
