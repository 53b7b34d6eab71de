package org.canbench.device.coding;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.model.DictionaryEntry;

/** One named value of a device. Two signals are equal only if they are the same one. */
public final class Signal implements DescribedValue {
  /** Where the value comes from. */
  public sealed interface Origin {
    Coding coding();
  }

  /** All or some bits of an object. */
  public record Stored(DictionaryEntry entry, Slot slot) implements Origin {
    @Override
    public Coding coding() {
      return slot.coding();
    }
  }

  /** The answer of a SCPI instrument, and the command that sets it. */
  public record Queried(ScpiCodec codec) implements Origin {
    @Override
    public Coding coding() {
      return codec.coding();
    }
  }

  /** Computed from other signals, frames or blocks. */
  public record Computed(Formula formula, Coding coding) implements Origin {}

  private final String name;
  private final Origin origin;
  private final boolean fixed;

  public Signal(String name, Origin origin, boolean fixed) {
    this.name = name;
    this.origin = origin;
    this.fixed = fixed;
  }

  @Override
  public String name() {
    return name;
  }

  public Origin origin() {
    return origin;
  }

  /** Whether it keeps its value while the device runs, so that one read is enough. */
  public boolean isFixed() {
    return fixed;
  }

  public ValueType type() {
    return origin.coding().type();
  }

  /** Empty for a signal that is in no object. */
  public Optional<DictionaryEntry> entry() {
    return origin instanceof Stored stored ? Optional.of(stored.entry) : Optional.empty();
  }

  /** Whether it shares its object with other bits, which a write must keep. */
  public boolean isPartOfObject() {
    return origin instanceof Stored stored && stored.slot.bits().isPresent();
  }

  /**
   * The bytes to write.
   *
   * @param entry the object with the limits that it has at this node
   * @param before reads the object; it is asked only for a part of an object
   */
  public byte[] encode(
      Value value, DictionaryEntry entry, Supplier<byte[]> before, ValueSource source) {
    if (!(origin instanceof Stored stored)) {
      throw new ValueException(name + " is computed, so it cannot be written");
    }
    return ObjectCodec.withinLimits(entry, stored.slot.write(name, value, before, source));
  }

  @Override
  public Stream<Formula> formulas() {
    return Stream.concat(
        origin.coding().formulas(),
        origin instanceof Computed computed ? Stream.of(computed.formula) : Stream.empty());
  }
}
