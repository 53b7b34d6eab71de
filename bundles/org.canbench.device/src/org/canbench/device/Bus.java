package org.canbench.device;

import org.canbench.transport.BusSettings;

/** One CAN bus of a bench. Outside of a bench file its bit rate may be unknown. */
public record Bus(String name, BusSettings settings) {
  /** A classic bus. */
  public Bus(String name, int bitsPerSecond) {
    this(name, BusSettings.classic(bitsPerSecond));
  }

  /** Why a classic bus takes no CAN FD frame. */
  public String fdRefusal() {
    return "the bus " + name + " has no data bit rate, so it takes no CAN FD frame";
  }

  /** Zero if it is not known. */
  public int bitsPerSecond() {
    return settings.bitRate().orElse(0);
  }
}
