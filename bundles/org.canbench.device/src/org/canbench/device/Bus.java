package org.canbench.device;

import java.util.OptionalInt;
import org.canbench.transport.BusSettings;

/** One CAN bus of a bench. Outside of a bench file its bit rate may be zero, for "not known". */
public record Bus(String name, int bitsPerSecond) {
  public BusSettings settings() {
    return bitsPerSecond == 0 ? BusSettings.UNKNOWN : BusSettings.classic(bitsPerSecond);
  }

  public OptionalInt knownBitRate() {
    return bitsPerSecond == 0 ? OptionalInt.empty() : OptionalInt.of(bitsPerSecond);
  }
}
