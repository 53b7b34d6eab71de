package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/**
 * The text logs of Kvaser's CanKing: channel, identifier, flags, length, data, time and direction.
 * Only the numbers themselves tell whether they are decimal.
 */
public final class KvaserText extends LineFormat {
  private final DeltaTimes deltas = new DeltaTimes();
  private boolean learnt;
  private boolean hexadecimal;
  private boolean decimal;

  @Override
  public void learnFrom(LineFormat trial) {
    if (trial instanceof KvaserText tried) {
      learnt = true;
      decimal = tried.decimal && !tried.hexadecimal;
      deltas.learnFrom(tried.deltas, true, notes);
      if (!tried.decimal && !tried.hexadecimal) {
        notes.add("the numbers are read as hexadecimal, but may be decimal");
      }
    }
  }

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    words.split(line);
    if (words.is(0, "Chn") && words.is(1, "Identifier")) {
      signed = true;
      return false;
    } else if (line.startsWith("Logging st")) {
      return false;
    }
    int time = words.count() - 2;
    frame.sent = words.is(time + 1, "T");
    BadLine.require(
        time >= 2 && words.isNumber(0, 10) && (frame.sent || words.is(time + 1, "R")),
        "no channel or direction");
    frame.nanos = words.time(time, Digits.SECOND);
    frame.bus = words.bus(0);
    if (words.is(time - 1, "ErrorFrame")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
    } else {
      readFrame(time, frame);
    }
    deltas.resolve(frame);
    return true;
  }

  private void readFrame(int time, TraceFrame frame) throws BadLine {
    int size = 2;
    while (size < time && !words.startsWithDigit(size)) {
      size++;
    }
    if (!learnt) {
      learnRadix(size, time);
    }
    int radix = decimal && !hexadecimal ? 10 : 16;
    words.readId(1, radix, hasFlag("X", size), frame);
    int length = words.number(size, 10, TraceFrame.LONGEST, "no length");
    int count = time - size - 1;
    if (hasFlag("R", size)) {
      makeRemote(frame, length);
      return;
    }
    boolean fd = hasFlag("F", size);
    BadLine.require(
        count == (fd ? length : Math.min(length, Frame.MAX_LENGTH)),
        "a data byte is missing or wrong");
    words.readData(size + 1, count, radix, frame);
    if (fd) {
      frame.kind = TraceFrame.Kind.FD;
      frame.fdFlags = hasFlag("B", size) ? TraceFrame.BIT_RATE_SWITCH : 0;
    }
  }

  private boolean hasFlag(String letter, int size) {
    for (int word = 2; word < size; word++) {
      if (words.contains(word, letter)) {
        return true;
      }
    }
    return false;
  }

  /** Hexadecimal bytes always have two digits. */
  private void learnRadix(int size, int time) {
    hexadecimal |= words.isNumber(1, 16) && !words.isNumber(1, 10);
    for (int word = size + 1; word < time; word++) {
      decimal |= words.length(word) != 2;
      hexadecimal |=
          words.length(word) == 2
              && words.isNumber(word, 16)
              && (words.startsWith(word, "0") || !words.isNumber(word, 10));
    }
  }
}
