package org.canbench.canopen;

import org.canbench.canopen.lss.Lss;

/** Node IDs as people type them. */
public final class NodeIds {
  private NodeIds() {}

  /** Decimal, or hexadecimal with 0x. Throws an IllegalArgumentException unless it is 1 to 127. */
  public static int parse(String text) {
    int id =
        text.matches("\\d{1,4}")
            ? Integer.parseInt(text)
            : text.matches("0[xX]\\p{XDigit}{1,4}") ? Integer.parseInt(text.substring(2), 16) : 0;
    if (!Lss.isNodeId(id)) {
      throw new IllegalArgumentException(
          "'" + text + "' is no node ID; write 1 to 127, or 0x01 to 0x7F");
    }
    return id;
  }
}
