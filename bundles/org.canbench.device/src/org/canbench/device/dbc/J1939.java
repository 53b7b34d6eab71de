package org.canbench.device.dbc;

/** The parts of a J1939 identifier. */
public final class J1939 {
  public static final int EVERYONE = 0xFF;

  private static final int FIRST_BROADCAST = 240;

  private J1939() {}

  private static boolean hasDestination(int id) {
    return (id >> 16 & 0xFF) < FIRST_BROADCAST;
  }

  /** The number of the parameter group. */
  public static int pgnOf(int id) {
    return id >> 8 & (hasDestination(id) ? 0x3FF00 : 0x3FFFF);
  }

  public static int sourceOf(int id) {
    return id & 0xFF;
  }

  public static int destinationOf(int id) {
    return hasDestination(id) ? id >> 8 & 0xFF : EVERYONE;
  }
}
