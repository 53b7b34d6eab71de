package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.BusNames;
import org.canbench.transport.Frame;

/** A line split into words or CSV fields. A word that is not there is empty. */
final class Words {
  private static final int MOST = 160;

  private final int[] starts = new int[MOST + 1];
  private final int[] ends = new int[MOST + 1];
  private final BusNames buses = new BusNames();
  private Line line;
  private int count;

  Words split(Line text) {
    return split(text, text.start, text.end);
  }

  Words split(Line text, int from, int to) {
    line = text;
    count = 0;
    for (int position = from; position < to && count < MOST; position++) {
      if (!Line.isBlank(line.bytes[position])) {
        starts[count] = position;
        while (position < to && !Line.isBlank(line.bytes[position])) {
          position++;
        }
        ends[count++] = position;
      }
    }
    return this;
  }

  /** Quotes and spaces around a field are dropped. */
  Words split(Line text, byte separator) {
    line = text;
    count = 0;
    boolean quoted = false;
    int from = line.start;
    for (int position = from; position <= line.end && count < MOST; position++) {
      if (position == line.end || line.bytes[position] == separator && !quoted) {
        addField(from, position);
        from = position + 1;
      } else if (line.bytes[position] == '"') {
        quoted = !quoted;
      }
    }
    return this;
  }

  private void addField(int from, int to) {
    starts[count] = from;
    ends[count] = to;
    while (starts[count] < ends[count] && isWrapping(line.bytes[starts[count]])) {
      starts[count]++;
    }
    while (starts[count] < ends[count] && isWrapping(line.bytes[ends[count] - 1])) {
      ends[count]--;
    }
    count++;
  }

  private static boolean isWrapping(byte character) {
    return character == '"' || Line.isBlank(character);
  }

  int count() {
    return count;
  }

  int start(int word) {
    return word >= 0 && word < count ? starts[word] : line.end;
  }

  int end(int word) {
    return word >= 0 && word < count ? ends[word] : line.end;
  }

  int length(int word) {
    return end(word) - start(word);
  }

  /** Letter case is free. */
  boolean is(int word, String text) {
    return length(word) == text.length() && startsWith(word, text);
  }

  boolean startsWith(int word, String text) {
    return line.has(start(word), end(word), text);
  }

  boolean startsWithDigit(int word) {
    return length(word) > 0 && Digits.isDecimal(line.bytes[start(word)]);
  }

  boolean endsInX(int word) {
    return length(word) > 1 && (line.bytes[end(word) - 1] | 0x20) == 'x';
  }

  /** Letter case is free. */
  boolean contains(int word, String text) {
    for (int from = start(word); from < end(word); from++) {
      if (line.has(from, end(word), text)) {
        return true;
      }
    }
    return false;
  }

  String text(int word) {
    return line.text(start(word), end(word));
  }

  String bus(int word) throws BadLine {
    BadLine.require(length(word) > 0, "no channel");
    return buses.of(line, start(word), end(word));
  }

  boolean isNumber(int word, int radix) {
    return Digits.number(line.bytes, start(word), end(word), radix) >= 0;
  }

  int number(int word, int radix, int highest, String complaint) throws BadLine {
    long number = Digits.number(line.bytes, start(word), end(word), radix);
    BadLine.require(number >= 0 && number <= highest, complaint);
    return (int) number;
  }

  long time(int word, long unit) throws BadLine {
    return Digits.time(line.bytes, start(word), end(word), unit);
  }

  /** An identifier beyond 11 bits is extended, whatever the line says. */
  void readId(int word, int radix, boolean extended, TraceFrame frame) throws BadLine {
    boolean marked = endsInX(word);
    long id = Digits.number(line.bytes, start(word), end(word) - (marked ? 1 : 0), radix);
    BadLine.require(id >= 0 && id <= Frame.MAX_EXTENDED_ID, "no identifier");
    frame.id = (int) id;
    frame.extended = extended || marked || id > Frame.MAX_STANDARD_ID;
  }

  /** One byte in each word from the first on. More than eight make it a CAN FD frame. */
  void readData(int first, int length, int radix, TraceFrame frame) throws BadLine {
    BadLine.require(length <= TraceFrame.LONGEST, "more than 64 bytes");
    for (int i = 0; i < length; i++) {
      frame.data[i] = (byte) number(first + i, radix, 0xFF, "a data byte is missing or wrong");
    }
    int last = first + length - 1;
    BadLine.require(
        !(line.isUnterminated()
            && radix == 16
            && length > 0
            && last == count - 1
            && length(last) == 1),
        "the file ends within a data byte");
    frame.length = length;
    frame.kind = length > Frame.MAX_LENGTH ? TraceFrame.Kind.FD : TraceFrame.Kind.DATA;
  }
}
