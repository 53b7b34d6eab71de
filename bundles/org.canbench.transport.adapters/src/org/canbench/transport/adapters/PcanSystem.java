package org.canbench.transport.adapters;

import java.util.List;

/** What differs in PCAN-Basic from one operating system to the next. */
public enum PcanSystem {
  WINDOWS("Install PEAK's device driver, with PCAN-Basic ticked", "PCANBasic"),
  /** A signed Java does not search these folders by itself. */
  MACOS(
      "Install the PCBUSB library of MacCAN, version 0.9 or newer",
      "PCBUSB",
      "/usr/local/lib/libPCBUSB.dylib",
      "/opt/homebrew/lib/libPCBUSB.dylib"),
  LINUX(
      "Install PEAK's PCAN-Basic for Linux, or use the kernel's driver with socketcan:can0",
      "pcanbasic");

  private final String advice;
  private final List<String> libraries;

  PcanSystem(String advice, String... libraries) {
    this.advice = advice;
    this.libraries = List.of(libraries);
  }

  static PcanSystem current() {
    String name = System.getProperty("os.name");
    return name.startsWith("Windows") ? WINDOWS : name.startsWith("Mac") ? MACOS : LINUX;
  }

  String advice() {
    return advice;
  }

  List<String> libraries() {
    return libraries;
  }

  /** The bits of a status that mean error passive. Elsewhere, "heavy" is only the warning. */
  int passiveBits() {
    return PcanBasic.PASSIVE | (this == LINUX ? PcanBasic.BUS_HEAVY : 0);
  }
}
