package org.canbench.trace.format.write;

import java.io.OutputStream;
import org.canbench.trace.TraceFrame;

/** The logs of candump. */
final class CandumpWriter extends TraceWriter {
  CandumpWriter(OutputStream output) {
    super(output);
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) {
    text.add('(').seconds(nanos).add(") ").add(frame.bus).add(' ');
    frame.appendTo(text);
    text.add('\n');
    lose(frame.sent, "which frames were sent");
  }
}
