package org.canbench.canopen.sdo;

/** The pair of identifiers between one client and one server. */
public record SdoChannel(int requestId, int responseId) {
  public static SdoChannel standard(int nodeId) {
    return new SdoChannel(0x600 + nodeId, 0x580 + nodeId);
  }
}
