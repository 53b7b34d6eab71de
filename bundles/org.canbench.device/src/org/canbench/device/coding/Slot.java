package org.canbench.device.coding;

import java.math.RoundingMode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.DataType;

/**
 * A signal's or field's bytes: storage, bits, byte order and coding together.
 *
 * @param bits empty where the whole number counts
 */
public record Slot(Storage storage, Optional<BitRange> bits, boolean bigEndian, Coding coding) {
  Value raw(byte[] bytes) {
    byte[] ordered = ordered(bytes);
    if (bits.isEmpty()) {
      return storage.read(ordered);
    }
    storage.requireLength(ordered);
    return bits.get().extract(storage.type().patternOf(ordered));
  }

  public Value read(byte[] bytes, ValueSource source) {
    return coding.decode(raw(bytes), source);
  }

  /** {@code before} is asked only when other bits must be kept. */
  public byte[] write(String name, Value value, Supplier<byte[]> before, ValueSource source) {
    Value raw = coding.encode(name, value, storage.type().isInteger(), source);
    coding
        .invalidity(raw, source)
        .ifPresent(
            reason -> {
              throw new ValueException(value + " would be sent as the code for \"" + reason + "\"");
            });
    // Tried on zeros first, so that a value that cannot fit is refused without any bus traffic.
    byte[] alone = writeRaw(raw, () -> new byte[storage.size()]);
    return bits.isEmpty() ? alone : writeRaw(raw, before);
  }

  byte[] writeRaw(Value raw, Supplier<byte[]> before) {
    if (bits.isEmpty()) {
      return ordered(storage.write(raw));
    }
    byte[] old = ordered(before.get());
    storage.requireLength(old);
    DataType type = storage.type();
    return ordered(type.bytesOf(bits.get().insert(type.patternOf(old), raw.quantity())));
  }

  /** The value as a device shows it, which has no fraction where its number has none. */
  public Value rounded(Value value) {
    return storage.type().isInteger()
            && !coding.isComputed()
            && value instanceof Quantity
            && coding.type().adopt(value) instanceof Quantity number
        ? number.with(number.amount().setScale(0, RoundingMode.HALF_UP))
        : value;
  }

  /** Refuses invalid codes or choices that the storage cannot carry. */
  public void requireFits() {
    coding.codes().forEach(code -> writeRaw(code, () -> new byte[storage.size()]));
  }

  /** The bits of the slot's bytes that belong to it. */
  public BitSet mask() {
    BitSet mask = new BitSet();
    bits.ifPresentOrElse(
        range -> mask.set(range.first(), range.first() + range.count()),
        () -> mask.set(0, storage.size() * 8));
    return BitSet.valueOf(ordered(Arrays.copyOf(mask.toByteArray(), storage.size())));
  }

  private byte[] ordered(byte[] bytes) {
    if (!bigEndian || bytes.length < storage.size()) {
      return bytes;
    }
    byte[] reversed = new byte[storage.size()];
    for (int i = 0; i < reversed.length; i++) {
      reversed[i] = bytes[reversed.length - 1 - i];
    }
    return reversed;
  }
}
