package org.canbench.ui.trace;

import java.util.function.Supplier;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.ui.Tables;

/** The columns of the trace table. */
enum TraceColumn {
  NUMBER("No.", 9),
  TIME("Time", 16),
  ID("ID", 9),
  DATA("Data", 24),
  NODE("Node", 9),
  MEANING("Meaning", 80),
  SERVICE("Service", 10),
  BUS("Bus", 9),
  DIRECTION("Dir", 4);

  private final Tables.Column column;

  TraceColumn(String title, int characters) {
    column = new Tables.Column(title, characters);
  }

  Tables.Column column() {
    return column;
  }

  String textOf(DecodedFrame frame, Supplier<String> time) {
    return switch (this) {
      case NUMBER -> Long.toString(frame.number);
      case TIME -> time.get();
      case BUS -> frame.bus;
      case DIRECTION -> frame.sent ? "Tx" : "Rx";
      case ID -> frame.meaning.identifier().idText();
      case DATA ->
          frame.kind == TraceFrame.Kind.REMOTE
              ? "remote request"
              : new TextBuffer().spacedHex(frame.data, frame.length).toString();
      case NODE -> frame.meaning.label().name();
      case SERVICE -> frame.meaning.service().toString();
      case MEANING -> frame.text();
    };
  }
}
