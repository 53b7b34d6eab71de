package org.canbench.device;

import java.util.OptionalInt;

/** One CAN bus of a bench. Outside of a bench file its bit rate may be zero, for "not known". */
public record Bus(String name, int bitsPerSecond) {
  public OptionalInt knownBitRate() {
    return bitsPerSecond == 0 ? OptionalInt.empty() : OptionalInt.of(bitsPerSecond);
  }
}
