package org.canbench.trace.decode;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import org.canbench.device.coding.Field;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.trace.TextBuffer;

/** Words for signals and fields that are numbers, made without allocating. */
final class NumberWords {
  private record Part(byte[] name, QuickSlot slot, int start, boolean shown) {}

  private NumberWords() {}

  private static byte[] encoded(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** The signals of one object. {@code otherwise} speaks where none has anything to say. */
  static Meaning.Words ofSignals(
      List<Signal> signals,
      Function<Signal, QuickSlot> slots,
      Extract extract,
      Meaning.Words otherwise) {
    Part[] parts =
        signals.stream()
            .map(signal -> new Part(encoded(signal.name()), slots.apply(signal), 0, true))
            .toArray(Part[]::new);
    return (frame, text) -> {
      int start = text.size();
      if (extract.sizeIn(frame) >= parts[0].slot.size()) {
        long pattern = extract.wordIn(frame, 0);
        for (Part part : parts) {
          int before = text.size();
          (before == start ? text : text.add(',').add(' ')).add(part.name);
          if (!appendValue(part.slot, pattern, parts.length > 1, text)) {
            text.cutTo(before);
          }
        }
      }
      if (text.size() == start) {
        otherwise.append(frame, text);
      }
    };
  }

  /** Of a word of flags, the names of those that are set say it all. */
  private static boolean appendValue(
      QuickSlot slot, long pattern, boolean oneOfMany, TextBuffer text) {
    return oneOfMany
            && slot.isFlag()
            && slot.valueOf(pattern).orElse(null) instanceof Value.Flag flag
        ? flag.set()
        : slot.append(pattern, text.add(' ').add('=').add(' '));
  }

  /** For frames that match the layout. {@code otherwise} speaks where a field has no value. */
  static Meaning.Words ofFields(
      FrameLayout layout, Function<Field, QuickSlot> slots, Meaning.Words otherwise) {
    byte[] name = encoded(layout.name());
    int first = layout.variablePositions().findFirst().orElse(-1);
    Part[] parts = new Part[layout.fields().size()];
    for (int i = 0; i < parts.length; i++) {
      Field field = layout.fields().get(i);
      parts[i] =
          new Part(
              encoded((i == first ? ": " : ", ") + field.name() + " = "),
              slots.apply(field),
              field.start(),
              field.match().isEmpty());
    }
    return (frame, text) -> {
      int start = text.size();
      text.add(name);
      for (Part part : parts) {
        long pattern = Extract.DATA.wordIn(frame, part.start);
        if (part.shown
            ? !part.slot.append(pattern, text.add(part.name))
            : part.slot.valueOf(pattern).isEmpty()) {
          text.cutTo(start);
          otherwise.append(frame, text);
          return;
        }
      }
    };
  }
}
