package org.canbench.lang.coding;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import org.canbench.lang.ast.BigEndianOption;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.DataType;

/** A signal's or field's bytes: storage, bits, byte order and coding together. */
record Slot(Storage storage, Coding coding) {
  Value raw(byte[] bytes) {
    byte[] ordered = ordered(bytes);
    Value whole = storage.read(ordered);
    return coding
        .bits(storage.type())
        .<Value>map(bits -> bits.extract(storage.type().patternOf(ordered)))
        .orElse(whole);
  }

  Value read(byte[] bytes, Evaluator evaluator) {
    return coding.decode(raw(bytes), evaluator);
  }

  /** {@code before} is asked only when other bits must be kept. */
  byte[] write(String name, Value value, Supplier<byte[]> before, Evaluator evaluator) {
    Value raw = coding.encode(name, value, storage.type().isInteger(), evaluator);
    coding
        .invalidity(raw, evaluator)
        .ifPresent(
            reason -> {
              throw new ValueException(value + " would be sent as the code for \"" + reason + "\"");
            });
    // Tried on zeros first, so that a value that cannot fit is refused without any bus traffic.
    writeRaw(raw, () -> new byte[storage.size()]);
    return writeRaw(raw, before);
  }

  byte[] writeRaw(Value raw, Supplier<byte[]> before) {
    DataType type = storage.type();
    return ordered(
        coding
            .bits(type)
            .map(
                bits -> {
                  byte[] old = ordered(before.get());
                  storage.requireLength(old);
                  return type.bytesOf(bits.insert(type.patternOf(old), raw.quantity()));
                })
            .orElseGet(() -> storage.write(raw)));
  }

  /** The bits of the slot's bytes that belong to it. */
  BitSet mask() {
    BitSet mask = new BitSet();
    coding
        .bits(storage.type())
        .ifPresentOrElse(
            bits -> mask.set(bits.first(), bits.first() + bits.count()),
            () -> mask.set(0, storage.size() * 8));
    return BitSet.valueOf(ordered(Arrays.copyOf(mask.toByteArray(), storage.size())));
  }

  private byte[] ordered(byte[] bytes) {
    if (!coding.has(BigEndianOption.class) || bytes.length < storage.size()) {
      return bytes;
    }
    byte[] reversed = new byte[storage.size()];
    for (int i = 0; i < reversed.length; i++) {
      reversed[i] = bytes[reversed.length - 1 - i];
    }
    return reversed;
  }
}
