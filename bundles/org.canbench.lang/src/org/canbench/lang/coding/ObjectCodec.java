package org.canbench.lang.coding;

import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.DictionaryEntry;

/**
 * Turns the bytes of dictionary objects into values, and values into bytes that are safe to send.
 */
public final class ObjectCodec {
  private ObjectCodec() {}

  /** The entry behind a signal; empty for a signal that is computed from others. */
  public static Optional<DictionaryEntry> entryOf(SignalDecl signal) {
    return signal.getSource() instanceof ObjectAccess access
        ? Dictionaries.entryOf(access)
        : Optional.empty();
  }

  public static Value read(DictionaryEntry entry, byte[] bytes) {
    return Storage.of(entry).read(bytes);
  }

  public static Value read(
      SignalDecl signal, DictionaryEntry entry, byte[] bytes, Evaluator evaluator) {
    return new Slot(Storage.of(entry), Coding.of(signal)).read(bytes, evaluator);
  }

  public static byte[] write(DictionaryEntry entry, Value value) {
    return withinLimits(entry, Storage.of(entry).write(value));
  }

  /** {@code before} reads the object; it is asked only for a signal that is some of its bits. */
  public static byte[] write(
      SignalDecl signal,
      DictionaryEntry entry,
      Value value,
      Supplier<byte[]> before,
      Evaluator evaluator) {
    return withinLimits(
        entry,
        new Slot(Storage.of(entry), Coding.of(signal))
            .write(signal.getName(), value, before, evaluator));
  }

  public static void requireReadable(DictionaryEntry entry) {
    if (!entry.isReadable()) {
      throw new ValueException("object " + describe(entry) + " is write-only");
    }
  }

  public static void requireWritable(DictionaryEntry entry) {
    if (!entry.isWritable()) {
      throw new ValueException("object " + describe(entry) + " is read-only");
    }
  }

  public static String describe(DictionaryEntry entry) {
    return entry.address() + (entry.name().isEmpty() ? "" : " \"" + entry.name() + "\"");
  }

  private static byte[] withinLimits(DictionaryEntry entry, byte[] bytes) {
    if (read(entry, bytes) instanceof Quantity number
        && (entry.isBelowLimit(number.amount()) || entry.isAboveLimit(number.amount()))) {
      throw new ValueException(
          "the raw value "
              + number
              + " is outside the limits of object "
              + describe(entry)
              + " ("
              + entry.lowLimit().orElse(entry.type().minimum())
              + " .. "
              + entry.highLimit().orElse(entry.type().maximum())
              + ")");
    }
    return bytes;
  }
}
