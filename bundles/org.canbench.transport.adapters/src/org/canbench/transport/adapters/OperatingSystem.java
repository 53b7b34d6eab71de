package org.canbench.transport.adapters;

/** The systems for which vendors' libraries differ. */
public enum OperatingSystem {
  WINDOWS,
  MACOS,
  LINUX;

  static OperatingSystem current() {
    String name = System.getProperty("os.name");
    return name.startsWith("Windows") ? WINDOWS : name.startsWith("Mac") ? MACOS : LINUX;
  }
}
