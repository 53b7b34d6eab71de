package org.canbench.connection;

/** Our one way to a node or an instrument. */
public interface DeviceLink {
  /**
   * Grows with everything that may have changed the device. A value confirms a state only if this
   * has not grown since the value was read.
   */
  long commands();
}
