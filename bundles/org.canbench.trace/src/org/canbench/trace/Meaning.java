package org.canbench.trace;

/**
 * What a frame says.
 *
 * @param node the bench's name for the device; empty where none is concerned
 */
public record Meaning(String node, Service service, String text) {
  /** The kinds of traffic. */
  public enum Service {
    NMT("NMT"),
    SYNC("SYNC"),
    EMCY("EMCY"),
    SDO("SDO"),
    HEARTBEAT("Heartbeat"),
    DESCRIBED("Frame"),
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
}
