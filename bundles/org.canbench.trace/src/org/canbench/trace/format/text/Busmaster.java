package org.canbench.trace.format.text;

import org.canbench.trace.TraceFrame;
import org.canbench.transport.Incident;

/** BUSMASTER's logs. */
public final class Busmaster extends LineFormat {
  private final ClockTime clock = new ClockTime();
  private int radix = 16;
  private boolean deltas;
  private long previous;

  @Override
  boolean read(Line line, TraceFrame frame) throws BadLine {
    if (line.startsWith("***")) {
      signed |= line.startsWith("***BUSMASTER");
      radix = line.startsWith("***DEC***") ? 10 : line.startsWith("***HEX***") ? 16 : radix;
      deltas = line.startsWith("***RELATIVE MODE") || deltas && !line.startsWith("***BUSMASTER");
      return false;
    }
    words.split(line);
    long time = clock.read(line, words.start(0), words.end(0));
    BadLine.require(words.is(1, "Rx") || words.is(1, "Tx"), "no direction");
    previous = deltas ? previous + time : clock.unwrapped(time);
    frame.nanos = previous;
    frame.bus = words.bus(2);
    if (words.startsWith(3, "err") || words.startsWith(4, "err")) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
      return true;
    }
    words.readId(3, radix, words.startsWith(4, "x"), frame);
    frame.sent = words.is(1, "Tx");
    int length = words.number(5, 10, TraceFrame.LONGEST, "no length");
    if (words.is(4, "sr") || words.is(4, "xr")) {
      makeRemote(frame, length);
    } else {
      words.readData(6, length, radix, frame);
    }
    return true;
  }
}
