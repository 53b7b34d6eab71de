package org.canbench.device;

/** A connection between two simulated devices. */
public record Wire(End output, End input) {
  /** A port such as {@code output} or {@code channel[3]}. */
  public record End(String device, String port) {}
}
