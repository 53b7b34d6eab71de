package org.canbench.device.coding;

import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.DictionaryEntry;

/**
 * Turns the bytes of dictionary objects into values, and values into bytes that are safe to send.
 */
public final class ObjectCodec {
  private ObjectCodec() {}

  public static Value read(DictionaryEntry entry, byte[] bytes) {
    return Storage.of(entry).read(bytes);
  }

  public static byte[] write(DictionaryEntry entry, Value value) {
    return withinLimits(entry, Storage.of(entry).write(value));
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

  static byte[] withinLimits(DictionaryEntry entry, byte[] bytes) {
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
