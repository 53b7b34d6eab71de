package org.canbench.device.formula;

import java.util.Locale;

/** Built-in names that are not functions. All but {@code pi} exist only in certain places. */
public enum Word implements Input {
  PI,
  /** In a device: its node ID. */
  ID,
  /** In a device: its address. */
  ADDRESS,
  /** In a device's procedures and safe block: its node. */
  SELF,
  /** In a rule: the bit rate of the node's bus. */
  BITRATE,
  /** In a decode formula: the number on the bus. */
  RAW,
  /** In an encode formula: what the sequence wrote. */
  VALUE,
  /** In an emergency text: the error code. */
  CODE,
  /** In an emergency text: the manufacturer's bytes. */
  DATA;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
