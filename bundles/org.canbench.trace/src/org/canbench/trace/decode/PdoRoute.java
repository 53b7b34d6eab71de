package org.canbench.trace.decode;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.trace.Identifier;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;

/** The frames of one PDO while its mapping stays the same. */
final class PdoRoute implements Route {
  private final FindingLog log;
  private final Pdo pdo;
  private final Optional<PdoMapping> mapping;
  private final Meaning meaning;
  private final List<Meaning.Words> parts = new ArrayList<>();
  private final int length;
  private final byte[] tooShort;
  private int lastLength;

  PdoRoute(
      Identifier identifier,
      NodeLabel label,
      Pdo pdo,
      Optional<PdoMapping> mapping,
      boolean offersRaw,
      NodeValueDecoder values,
      FindingLog log) {
    this.log = log;
    this.pdo = pdo;
    this.mapping = mapping;
    length = mapping.map(PdoMapping::bytes).orElse(-1);
    lastLength = length;
    tooShort =
        (" is too short: its mapping has " + length + " bytes").getBytes(StandardCharsets.US_ASCII);
    List<Meaning.Subject> subjects = new ArrayList<>();
    List<Supplier<List<Reading>>> readings = new ArrayList<>();
    int position = 0;
    for (PdoMapping.Item item : mapping.map(PdoMapping::items).orElse(List.of())) {
      if (!item.isDummy()) {
        Extract extract =
            extract(
                position,
                item.bits(),
                values.entry(item.address()).map(DictionaryEntry::type).filter(DataType::isNumber));
        parts.add(values.words(item.address(), extract));
        subjects.add(new Meaning.Subject(item.address(), values.nameOf(item.address())));
        readings.add(() -> values.readings(item.address(), extract));
      }
      position += item.bits();
    }
    if (offersRaw) {
      readings.add(() -> Reading.raw(identifier));
    }
    byte[] name = pdo.toString().getBytes(StandardCharsets.US_ASCII);
    meaning =
        new Meaning(
            identifier,
            label,
            Service.PDO,
            (frame, text) -> explain(frame, text.add(name)),
            subjects,
            () -> readings.stream().flatMap(part -> part.get().stream()).toList());
  }

  private static Extract extract(int position, int bits, Optional<DataType> type) {
    int size = type.map(DataType::size).orElse((bits + 7) / 8);
    boolean signed = type.filter(known -> known.kind() == DataType.Kind.SIGNED).isPresent();
    return new Extract.Mapped(position, bits, size, signed);
  }

  private void explain(DecodedFrame frame, TextBuffer text) {
    if (frame.kind == TraceFrame.Kind.REMOTE) {
      text.add(" requested");
    } else if (frame.length < length) {
      text.add(tooShort);
    } else {
      for (int i = 0; i < parts.size(); i++) {
        parts.get(i).append(frame, text.add(i == 0 ? ':' : ',').add(' '));
      }
    }
  }

  @Override
  public Meaning decode(DecodedFrame frame) {
    if (frame.length != lastLength && frame.kind != TraceFrame.Kind.REMOTE) {
      int expected = mapping.map(PdoMapping::bytes).orElse(lastLength);
      if (expected >= 0 && frame.length != expected) {
        log.add(
            Finding.Kind.PDO_LENGTH,
            Finding.Mark.of(frame),
            meaning.label(),
            () ->
                pdo
                    + " has "
                    + frame.length
                    + " bytes, but "
                    + (mapping.isPresent() ? "its mapping has " : "before it had ")
                    + expected);
      }
      lastLength = frame.length;
    }
    return meaning;
  }
}
