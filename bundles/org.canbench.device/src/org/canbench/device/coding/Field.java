package org.canbench.device.coding;

import java.util.Arrays;
import java.util.Optional;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;

/**
 * One value within a frame or block.
 *
 * @param start its first byte
 * @param match the raw value that it always has, by which the layout is recognised
 * @param fallback what is sent where no value is given
 */
public record Field(
    String name, int start, Slot slot, Optional<Formula> match, Optional<Formula> fallback) {
  public ValueType type() {
    return slot.coding().type();
  }

  /** Refuses a value that the field could not carry. */
  public void admit(Value value, ValueSource source) {
    slot.write(name, value, () -> new byte[slot.storage().size()], source);
  }

  public void requireWithin(String layout, int length) {
    if (end() > length) {
      throw new ValueException(
          name + " needs " + end() + " bytes, but " + layout + " has " + length);
    }
  }

  public void requireFixedValueFits(ValueSource source) {
    match.ifPresent(
        fixed -> slot.writeRaw(fixed.evaluate(source), () -> new byte[slot.storage().size()]));
  }

  private int end() {
    return start + slot.storage().size();
  }

  byte[] partOf(byte[] bytes) {
    return Arrays.copyOfRange(bytes, start, end());
  }
}
