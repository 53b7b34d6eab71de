package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.device.dbc.DbcSignal;
import org.canbench.trace.Identifier;
import org.canbench.trace.TextBuffer;

/** Puts one DBC message into words and readings. */
final class DbcDecoder implements Meaning.Words {
  private final DbcMessage message;
  private final boolean reassembled;

  /** The data of a {@code reassembled} message is the payload of its last frame. */
  DbcDecoder(DbcMessage message, boolean reassembled) {
    this.message = message;
    this.reassembled = reassembled;
  }

  Meaning meaning(Identifier identifier) {
    return new Meaning(
        identifier,
        new NodeLabel(message.sender(), -1),
        Service.DESCRIBED,
        this,
        List.of(),
        this::readings);
  }

  private byte[] dataOf(DecodedFrame frame) {
    return reassembled ? frame.payload : frame.data;
  }

  private boolean carries(DbcSignal signal, DecodedFrame frame) {
    return message.carries(
        signal, dataOf(frame), reassembled ? frame.payload.length : frame.dataLength());
  }

  @Override
  public void append(DecodedFrame frame, TextBuffer text) {
    text.add(message.name());
    String separator = ": ";
    for (DbcSignal signal : message.signals()) {
      if (carries(signal, frame)) {
        appendValue(
            signal,
            signal.bits().raw(dataOf(frame)),
            text.add(separator).add(signal.name()).add(" = "));
        separator = ", ";
      }
    }
  }

  private static void appendValue(DbcSignal signal, long raw, TextBuffer text) {
    Optional<String> label = signal.label(raw);
    if (label.isPresent()) {
      text.add(label.get());
      return;
    }
    Optional<BigDecimal> exact = signal.exactValue(raw);
    text.add(exact.isPresent() ? Reading.textOf(exact.get()) : Double.toString(signal.value(raw)));
    if (!signal.scale().unit().isEmpty()) {
      text.add(' ').add(signal.scale().unit());
    }
  }

  List<Reading> readings() {
    return message.signals().stream()
        .map(
            signal ->
                new Reading(
                    message.name() + "." + signal.name(),
                    signal.scale().unit(),
                    frame ->
                        carries(signal, frame)
                            ? signal.value(signal.bits().raw(dataOf(frame)))
                            : Double.NaN,
                    frame -> signal.exactValue(signal.bits().raw(dataOf(frame)))))
        .toList();
  }
}
