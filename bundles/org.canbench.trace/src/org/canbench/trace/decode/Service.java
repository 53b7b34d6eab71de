package org.canbench.trace.decode;

/** The kinds of traffic. */
public enum Service {
  NMT("NMT"),
  SYNC("SYNC"),
  TIME("TIME"),
  EMCY("EMCY"),
  PDO("PDO"),
  SDO("SDO"),
  HEARTBEAT("Heartbeat"),
  LSS("LSS"),
  /** A frame of a device description or a DBC file. */
  DESCRIBED("Frame"),
  J1939("J1939"),
  /** A line to or from an instrument, which is no frame. */
  SCPI("SCPI"),
  ERROR("Error"),
  UNKNOWN("");

  private final String label;

  Service(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
