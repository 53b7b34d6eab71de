package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.device.dbc.DbcSignal;
import org.canbench.trace.Identifier;
import org.canbench.trace.TextBuffer;

/** Puts one DBC message into words and readings. */
final class DbcDecoder implements Meaning.Words {
  private record Part(DbcSignal signal, byte[] name, byte[] unit) {}

  private final DbcMessage message;
  private final boolean reassembled;
  private final byte[] name;
  private final Part[] parts;

  /** The data of a {@code reassembled} message is the payload of its last frame. */
  DbcDecoder(DbcMessage message, boolean reassembled) {
    this.message = message;
    this.reassembled = reassembled;
    name = message.name().getBytes(StandardCharsets.UTF_8);
    parts =
        message.signals().stream()
            .map(
                signal ->
                    new Part(
                        signal,
                        (" " + signal.name() + " = ").getBytes(StandardCharsets.UTF_8),
                        (signal.scale().unit().isEmpty() ? "" : " " + signal.scale().unit())
                            .getBytes(StandardCharsets.UTF_8)))
            .toArray(Part[]::new);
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
    text.add(name);
    char separator = ':';
    for (Part part : parts) {
      if (carries(part.signal, frame)) {
        appendValue(
            part, part.signal.bits().raw(dataOf(frame)), text.add(separator).add(part.name));
        separator = ',';
      }
    }
  }

  private static void appendValue(Part part, long raw, TextBuffer text) {
    DbcSignal signal = part.signal;
    Optional<String> label = signal.label(raw);
    if (label.isPresent()) {
      text.add(label.get());
      return;
    }
    if (signal.decimals() >= 0) {
      text.fixedPoint(signal.fixedPoint(raw), signal.decimals());
    } else {
      Optional<BigDecimal> exact = signal.exactValue(raw);
      text.add(
          exact.isPresent() ? Reading.textOf(exact.get()) : Double.toString(signal.value(raw)));
    }
    text.add(part.unit);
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
                    frame -> signal.exactValue(signal.bits().raw(dataOf(frame))),
                    signal.labels().entrySet().stream()
                        .map(
                            label ->
                                new Reading.Choice(label.getValue(), signal.value(label.getKey())))
                        .toList()))
        .toList();
  }
}
