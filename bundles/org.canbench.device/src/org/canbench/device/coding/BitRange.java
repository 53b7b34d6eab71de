package org.canbench.device.coding;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;

/** Neighbouring bits of an integer, counted from its lowest. */
public record BitRange(int first, int count, boolean signed) {
  Quantity extract(long pattern) {
    long top = pattern << 64 - first - count;
    return signed
        ? Quantity.of(top >> 64 - count)
        : count < 64
            ? Quantity.of(top >>> 64 - count)
            : Quantity.of(new BigDecimal(Long.toUnsignedString(top)));
  }

  long insert(long pattern, Quantity raw) {
    BigInteger number = raw.toInteger();
    if (signed ? number.bitLength() >= count : number.signum() < 0 || number.bitLength() > count) {
      throw new ValueException(raw + " does not fit " + count + " bits");
    }
    long mask = -1L >>> 64 - count << first;
    return pattern & ~mask | number.longValue() << first & mask;
  }
}
