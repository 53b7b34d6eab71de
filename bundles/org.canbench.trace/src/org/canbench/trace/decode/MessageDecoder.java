package org.canbench.trace.decode;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.scpi.InstrumentMessage;

/** Makes rows of a trace out of instruments' messages, so that they can stand among the frames. */
public final class MessageDecoder {
  private final Map<String, Meaning> meanings = new HashMap<>();

  /** The row has no number, since the numbers of the frames must stay those of their file. */
  public void decode(InstrumentMessage message, DecodedFrame row) {
    row.number = 0;
    row.nanos = message.time().toNanos();
    row.bus = message.instrument();
    row.id = Identifier.MESSAGES;
    row.extended = false;
    row.kind = TraceFrame.Kind.DATA;
    row.fdFlags = 0;
    row.sent = message.sent();
    row.length = 0;
    row.latency = DecodedFrame.NO_LATENCY;
    row.payload = message.text().getBytes(StandardCharsets.UTF_8);
    row.meaning = meanings.computeIfAbsent(message.instrument(), MessageDecoder::meaningOf);
  }

  private static Meaning meaningOf(String instrument) {
    return new Meaning(
        new Identifier(instrument, Identifier.MESSAGES, false),
        new NodeLabel(instrument, -1),
        Service.SCPI,
        (row, text) -> text.add(row.sent ? "> " : "< ").add(row.payload));
  }
}
